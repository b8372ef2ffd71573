import { setImmediate as nextTurn } from 'node:timers/promises';
import type { StrongLinkError } from '../../base/errors';
import type { TurnQueue } from '../../link/turn-queue';
import { TagAbsent } from '../tag-choice';
import type { SearchProgress } from '../driver';
import type { Guest } from './guest';
import type { WaitingRoom } from './waiting-room';

export interface RunOptions {
  /** Present for work that selects one tag, and then calls `Turn.giveWay`. */
  intent?: 'read' | 'change';
  /**
   * ms to wait for the tag when the work throws TagAbsent. Others use the reader meanwhile. When they are up, work
   * that has not found its tag is abandoned, so it must change nothing before `Turn.giveWay`.
   */
  wait?: number;
  uid?: string;
  /** Aborted when whoever asked is being stopped. Work that has not begun is then dropped. */
  signal?: AbortSignal;
  /** The work has its tag, and begins. */
  onBegin?: (uid: string, intent: RunOptions['intent']) => void;
}

export interface Turn {
  /** Whether the work is tried again if it throws TagAbsent. */
  canWait: boolean;
  /** Call it on finding a tag, before using it. If older messages wait for it, the work starts over behind them. */
  giveWay(uid: string): void;
  /** Give it to the driver's search, so that the search ends with the wait. */
  onSearchProgress: SearchProgress;
}

export interface ErrandHost {
  queue: TurnQueue;
  room: WaitingRoom;
  lastTicket: () => number;
  isReady: () => boolean;
  /** Whether even a search that may be repeated covers every technology. */
  isAlwaysThorough: () => boolean;
  stopped: () => StrongLinkError;
}

// Each gives the turn back unused.
const GIVING_WAY = new Error();
const STILL_ABSENT = new Error();

/** One message's turns at the reader, until its work has run once or its tag has failed to come. */
export class Errand<T = unknown> {
  private hasTag = false;
  private hasGivenWay = false;

  constructor(
    private readonly host: ErrandHost,
    private readonly guest: Guest,
    private readonly work: (turn: Turn) => Promise<T>,
    readonly options: RunOptions,
  ) {}

  /** It has the reader, and only reads, or has done nothing yet but look for its tag. */
  get canBeAbandoned(): boolean {
    const { intent } = this.options;
    return this.guest.isServed && (intent === 'read' || (intent === 'change' && !this.hasTag));
  }

  get mayBeChanging(): boolean {
    return this.guest.isServed && !this.canBeAbandoned;
  }

  async run(): Promise<T> {
    const { host, guest, options } = this;
    for (;;) {
      try {
        return await host.queue.run(guest.ticket, () => this.takeTurn(), options.signal);
      } catch (error) {
        if (error !== GIVING_WAY && error !== STILL_ABSENT) throw error;
        guest.isServed = false;
        // The older messages must be in the queue before this one joins it again.
        if (error === GIVING_WAY) await nextTurn();
        else if (host.isReady()) await host.room.wait(guest, options.signal);
        if (guest.hasExpired) throw guest.absence();
      }
    }
  }

  private async takeTurn(): Promise<T> {
    const { host, guest } = this;
    if (guest.hasExpired) throw guest.absence();
    const canWait = !guest.isOverdue;
    if (canWait && guest.hasMissed && host.isReady() && !this.options.signal?.aborted) throw STILL_ABSENT;
    const lastTicket = host.lastTicket();
    guest.isServed = true;
    const startedAt = performance.now();
    try {
      return await this.work({
        canWait,
        giveWay: (uid) => this.begin(lastTicket, uid),
        onSearchProgress: (uids) => this.noteProgress(startedAt, uids),
      });
    } catch (error) {
      if (!(error instanceof TagAbsent)) throw error;
      const sighting = { uids: error.found, isThorough: !canWait || host.isAlwaysThorough() };
      host.room.missed(lastTicket, guest, sighting, error);
      guest.fail(sighting, error);
      throw canWait ? STILL_ABSENT : error;
    }
  }

  private noteProgress(startedAt: number, uids: readonly string[]): void {
    const { host, guest } = this;
    host.room.progressed(startedAt, uids, guest);
    if (guest.isCutOff) throw STILL_ABSENT;
  }

  private begin(lastTicket: number, uid: string): void {
    const { host, guest, options } = this;
    if (options.signal?.aborted) throw host.stopped();
    if (guest.isCutOff) throw STILL_ABSENT;
    if (!guest.see([uid])) throw guest.absence([uid]);
    if (host.room.found(lastTicket, guest, uid) && !this.hasGivenWay) {
      this.hasGivenWay = true;
      throw GIVING_WAY;
    }
    this.hasTag = true;
    options.onBegin?.(uid, options.intent);
  }
}
