import type { Framing, Reply } from '../protocol/framing/framing';
import type { Exchange } from './trace';
import { Unanswered } from './unanswered';

export interface Counters {
  exchanges: number;
  retries: number;
  /** Replies that were lost, damaged or late. */
  timeouts: number;
  discardedBytes: number;
  connections: number;
}

/** What outlives a connection. A late reply can: it may sit in the reader or a serial server meanwhile. */
export class LineRecord {
  readonly counters: Counters = { exchanges: 0, retries: 0, timeouts: 0, discardedBytes: 0, connections: 0 };
  onExchange: ((exchange: Exchange) => void) | undefined;
  /** For each reply that answers no request in hand. */
  onLateReply: ((reply: Reply) => void) | undefined;
  private readonly unanswered = new Map<Framing, Unanswered>();

  unansweredIn(framing: Framing): Unanswered {
    const unanswered = this.unanswered.get(framing) ?? new Unanswered();
    this.unanswered.set(framing, unanswered);
    return unanswered;
  }
}
