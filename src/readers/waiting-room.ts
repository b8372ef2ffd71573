import { setMaxListeners } from 'node:events';
import type { TagAbsent } from './absence';
import type { Guest, Sighting } from './guest';
import type { LookListener } from './poller';

/** ms before a wait ends at which a thorough look starts, since polls may be rare or cover one technology. */
const LAST_CALL = 700;

export interface WaitingRoomHost {
  onLook: (listener: LookListener) => () => void;
  /** A thorough look, whose result comes to `observe`. Never rejects. */
  survey: () => Promise<unknown>;
  /** Fails a message that is queued for the reader. */
  withdraw: (guest: Guest) => void;
}

interface Seat {
  timer?: NodeJS.Timeout;
  wake?: () => void;
  isLastCallDue?: boolean;
}

/**
 * Every message that needs a tag, from its arrival to its outcome. What one look or search shows holds for all
 * that came before it, so they fail on time however many there are.
 */
export class WaitingRoom {
  private readonly seats = new Map<Guest, Seat>();
  private latest: { uids: readonly string[]; time: number } | undefined;
  private isSurveying = false;

  constructor(private readonly host: WaitingRoomHost) {}

  enter(guest: Guest): void {
    const seat: Seat = {};
    this.seats.set(guest, seat);
    if (guest.wait === 0) return;
    const timeIsUp = (): void => {
      // A timer can fire a little early.
      if (!guest.isOverdue) seat.timer = setTimeout(timeIsUp, guest.deadline - performance.now() + 1);
      else if (!this.expire(guest)) seat.wake?.();
    };
    seat.timer = setTimeout(
      () => {
        seat.isLastCallDue = true;
        this.lastCall(guest, seat);
        timeIsUp();
      },
      Math.max(0, guest.wait - LAST_CALL),
    );
  }

  leave(guest: Guest): void {
    clearTimeout(this.seats.get(guest)?.timer);
    this.seats.delete(guest);
  }

  /** Resolves when there is news: the tag is seen, the time is up, or the reader or flow has gone. */
  wait(guest: Guest, signal?: AbortSignal): Promise<void> {
    const seat = this.seats.get(guest);
    if (!seat || signal?.aborted || guest.isOverdue || !guest.hasMissed) return Promise.resolve();
    this.lastCall(guest, seat);
    return new Promise((resolve) => {
      const wake = (): void => {
        seat.wake = undefined;
        stopListening();
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const stopListening = this.host.onLook((tags) => tags ?? wake());
      if (signal) setMaxListeners(0, signal);
      signal?.addEventListener('abort', wake);
      seat.wake = wake;
    });
  }

  /** A look that began when `lastTicket` was the newest. */
  observe(lastTicket: number, sighting: Sighting): void {
    this.latest = { uids: sighting.uids, time: performance.now() };
    this.tell(lastTicket, (guest, seat) => (guest.see(sighting.uids) ? seat.wake?.() : guest.miss(sighting)));
  }

  /** A search has found this tag. Whether older messages want it: they are woken. */
  found(lastTicket: number, finder: Guest, uid: string): boolean {
    this.latest = { uids: [uid], time: performance.now() };
    let hasElders = false;
    this.tell(lastTicket, (guest, seat) => {
      if (!guest.see([uid])) return;
      seat.wake?.();
      hasElders ||= guest.ticket < finder.ticket;
    });
    return hasElders;
  }

  /** A search for one UID may pass over other tags, so it speaks only for those who want the same. */
  missed(lastTicket: number, seeker: Guest, sighting: Sighting, error: TagAbsent): void {
    this.latest = undefined;
    this.tell(lastTicket, (guest) => {
      const isCovered = seeker.uid === undefined || seeker.uid === guest.uid;
      if (isCovered && !sighting.uids.some((uid) => guest.wants(uid))) guest.shareMiss(sighting, error);
    });
  }

  /** After a stall, news can come before the timers. It is too late for those whose time is up. */
  private tell(lastTicket: number, news: (guest: Guest, seat: Seat) => void): void {
    for (const [guest, seat] of this.seats) {
      if (guest.ticket > lastTicket) break;
      if (guest.isServed || this.expire(guest)) continue;
      news(guest, seat);
      this.expire(guest);
    }
  }

  private expire(guest: Guest): boolean {
    if (!guest.hasExpired) return false;
    this.seats.get(guest)?.wake?.();
    this.host.withdraw(guest);
    return true;
  }

  private lastCall(guest: Guest, seat: Seat): void {
    if (!seat.isLastCallDue || guest.isServed) return;
    const { latest } = this;
    const wasJustSeen =
      latest && performance.now() - latest.time < LAST_CALL && latest.uids.some((uid) => guest.wants(uid));
    // It stays due, in case the message's own search then misses the tag.
    if (guest.isTagThere || wasJustSeen) return;
    seat.isLastCallDue = false;
    if (this.isSurveying) return;
    this.isSurveying = true;
    void this.host.survey().then(() => (this.isSurveying = false));
  }
}
