import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../base/errors';
import type { Counters } from '../../link/line-record';
import { FIRST_IN_LINE, type TurnQueue } from '../../link/turn-queue';
import type { Tag } from '../../tags/tag';
import type { Driver } from '../driver';
import type { LookReport } from '../queueing/guest';
import { Heartbeat } from './heartbeat';
import { TimedSignals } from './timed-signals';

export interface ChoresHost {
  queue: TurnQueue;
  counters: Readonly<Counters>;
  /** Throws unless the reader is ready. */
  driver: () => Driver;
  beginLook: () => LookReport;
  onFailure: (error: unknown) => void;
  isReady: () => boolean;
}

/** ms for a reader that is down at closing to come back, if it has a signal to end. */
const RETURN = { step: 50, longest: 3000 };
const NOT_WANTED = new Error();

/** What a reader is asked though no message asks for it. Each takes the next turn, and none rejects. */
export class Chores {
  readonly timedSignals = new TimedSignals(() => this.sendDueSignals());
  readonly heartbeat = new Heartbeat({
    exchanges: () => this.host.counters.exchanges,
    ping: () => this.ask((driver) => driver.ping()),
  });
  /** A look or a heartbeat has the turn. */
  isAsking = false;

  constructor(private readonly host: ChoresHost) {}

  /** A look in which a reply was lost says nothing about the tags. Nor does one that is stopped half way. */
  look(isComplete: boolean, isWanted = (): boolean => true): Promise<Tag[] | undefined> {
    const { queue, counters } = this.host;
    return this.ask(async (driver) => {
      const { timeouts } = counters;
      const report = this.host.beginLook();
      const onProgress = (uids: readonly string[]): void => {
        report.soFar(uids);
        if (!isWanted()) throw NOT_WANTED;
      };
      const tags = await (isComplete && driver.survey
        ? driver.survey(onProgress)
        : driver.look((milliseconds) => queue.pauseUnlessWanted(milliseconds)));
      if (counters.timeouts !== timeouts) return undefined;
      report.result({ uids: tags.map(({ uid }) => uid), isThorough: isComplete || !driver.survey });
      return tags;
    });
  }

  sendDueSignals(): void {
    const { host, timedSignals } = this;
    if (!timedSignals.hasDue) return;
    host.queue
      .run(FIRST_IN_LINE, () => timedSignals.sendDue(host.driver().signals))
      .catch(() => {
        // A reader that is down gets them when it is back; one that only lost replies, at once.
        if (host.isReady()) setImmediate(() => this.sendDueSignals());
      });
  }

  /** For the last turn before the port closes. A reader that is down has no driver. */
  async windDown(currentDriver: () => Driver | undefined, mayReturn: () => boolean): Promise<void> {
    const { timedSignals } = this;
    const giveUpAt = performance.now() + RETURN.longest;
    timedSignals.makeAllDue();
    while (timedSignals.hasPending && mayReturn() && performance.now() < giveUpAt) {
      const signals = currentDriver()?.signals;
      const isSent =
        signals &&
        (await timedSignals.sendDue(signals).then(
          () => true,
          () => false,
        ));
      if (!isSent) await sleep(RETURN.step);
    }
    timedSignals.handOver();
    await currentDriver()
      ?.release?.()
      .catch(() => undefined);
  }

  private ask<T>(question: (driver: Driver) => Promise<T>): Promise<T | undefined> {
    const { host } = this;
    return host.queue.run(FIRST_IN_LINE, async () => {
      this.isAsking = true;
      try {
        return await question(host.driver());
      } catch (error) {
        if (error !== NOT_WANTED && !hasCode(error, 'DISCONNECTED', 'TIMEOUT')) host.onFailure(error);
        return undefined;
      } finally {
        this.isAsking = false;
        this.heartbeat.noteTurn();
      }
    });
  }
}
