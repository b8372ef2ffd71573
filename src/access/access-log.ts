// The checks of a list. Nothing waits for it, and its failures stop nothing.
import { messageOf } from '../base/errors';
import { Journal } from '../store/journal';
import { removeWhole } from '../store/whole-file';
import type { Reason } from './rules';
import { ONE_DAY } from './time-zone';

const FORMAT = { format: 'stronglink-list-log', version: 1 };
const SWEEP_INTERVAL = 3_600_000;
/** In events. */
const LATELY = 200;
/** Each check offers them to the disk again, which must stay quick. */
const MOST_REFUSED = 200;

export interface CheckEvent {
  time: string;
  uid: string;
  allowed: boolean;
  reason?: Reason;
  name?: string;
  reader?: string;
  /** The group that the check node admits. */
  group?: string;
  resting?: true;
}

export interface LogLimits {
  /** 0 keeps no log. */
  logSize: number;
  logDays: number;
}

export class AccessLog {
  /** Why the last write failed. */
  fault: string | undefined;
  /** Oldest first. It may hold more than the limits allow until it is next compacted. */
  private events: CheckEvent[] = [];
  /** What the disk has refused. It goes with the next event. */
  private refused: CheckEvent[] = [];
  private journal: Journal<CheckEvent> | undefined;
  private isOpening = false;
  private opened: Promise<void>;
  private readonly sweeper: NodeJS.Timeout;

  constructor(
    private readonly file: string,
    private readonly limits: LogLimits,
    private readonly onFault: () => void,
  ) {
    this.opened = this.attempt(limits.logSize === 0 ? removeWhole(file) : this.open());
    this.sweeper = setInterval(() => this.sweep(), SWEEP_INTERVAL).unref();
  }

  record(event: CheckEvent): void {
    if (this.limits.logSize === 0) return;
    this.events.push(event);
    if (this.events.length >= 2 * this.limits.logSize) this.compact();
    else if (this.journal) void this.attempt(this.append(this.journal, [...this.refused.splice(0), event]));
    else if (!this.isOpening) this.opened = this.attempt(this.open());
  }

  /** Whether this tag's last check at this place was lately, and had the same outcome. */
  hasJustHad({ uid, reader, group, reason }: CheckEvent): boolean {
    const last = this.events
      .slice(-LATELY)
      .findLast((each) => each.uid === uid && each.reader === reader && each.group === group);
    return last !== undefined && last.reason === reason;
  }

  /** Newest first. */
  async latest(count: number): Promise<CheckEvent[]> {
    await this.opened;
    return this.kept().slice(-count).reverse();
  }

  async close(): Promise<void> {
    clearInterval(this.sweeper);
    await this.opened;
    await this.journal?.settled();
  }

  private async open(): Promise<void> {
    this.isOpening = true;
    const opening = Journal.open<CheckEvent>(this.file, FORMAT, { skipDamaged: true });
    const { journal, entries } = await opening.finally(() => (this.isOpening = false));
    const early = this.events;
    this.events = [...entries, ...early];
    this.journal = journal;
    if (this.kept().length < this.events.length) this.compact();
    else if (early.length > 0) await this.append(journal, early);
  }

  private async append(journal: Journal<CheckEvent>, events: CheckEvent[]): Promise<void> {
    const all = this.events;
    try {
      await journal.append(events, { sync: false });
    } catch (error) {
      // A compaction meanwhile has taken them along.
      if (all === this.events) this.refused = this.refused.concat(events).slice(-MOST_REFUSED);
      throw error;
    }
  }

  /** An event is no older than those before it, whatever a clock that was not set made of its time. */
  private kept(): CheckEvent[] {
    const now = Date.now();
    const [oldest, newest] = [now - this.limits.logDays * ONE_DAY, now].map((at) =>
      new Date(at).toISOString(),
    );
    let followsYoung = false;
    return this.events
      .filter(({ time }) => (followsYoung ||= time >= oldest && time <= newest) || time > newest)
      .slice(-this.limits.logSize);
  }

  private sweep(): void {
    if (this.kept().length < this.events.length) this.compact();
  }

  private compact(): void {
    this.events = this.kept();
    this.refused = [];
    if (this.journal) void this.attempt(this.journal.rewrite(this.events));
  }

  private async attempt(write: Promise<void>): Promise<void> {
    const fault = await write.then(() => undefined, messageOf);
    if (fault === this.fault) return;
    this.fault = fault;
    this.onFault();
  }
}
