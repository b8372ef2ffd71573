import { setMaxListeners } from 'node:events';
import type { TagAbsent } from '../tag-choice';
import { ROUND_TIME, type Guest, type Sighting } from './guest';
import type { LookListener } from '../background/poller';

/** ms before a wait ends at which a thorough look starts, since polls may be rare or cover one technology. */
const LAST_CALL = ROUND_TIME;

export interface WaitingRoomHost {
  onLook: (listener: LookListener) => () => void;
  /** A thorough look, whose result comes to `observe`. It stops once it is not wanted. Never rejects. */
  survey: (isWanted: () => boolean) => Promise<unknown>;
  /** Whether polls are going round a reader's technologies just now. */
  isGoingRound: () => boolean;
  /** Fails a message that is queued for the reader, or still searching. */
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
    // On a slow line the poll in hand can outlast the wait, and so must count.
    if (this.host.isGoingRound() && this.latest?.uids.every((uid) => !guest.wants(uid))) guest.missSoFar(0);
    seat.timer = setTimeout(
      () => {
        seat.isLastCallDue = true;
        this.lastCall(guest, seat);
        this.keepTime(guest, seat);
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
    this.glimpse(sighting.uids);
    this.tell(lastTicket, (guest, seat) => (guest.see(sighting.uids) ? seat.wake?.() : guest.miss(sighting)));
  }

  /** Part of a thorough look, or of the search of `seeker`, which began at `startedAt`. */
  progressed(startedAt: number, uids: readonly string[], seeker?: Guest): void {
    for (const [guest, seat] of this.seats) {
      if (this.expire(guest)) continue;
      const isCovered = seeker?.uid === undefined || seeker.uid === guest.uid;
      if (guest.arrivedAt <= startedAt ? guest.see(uids) : guest.glimpse(uids)) seat.wake?.();
      else if (guest === seeker || (isCovered && !guest.wasSeen)) guest.missSoFar(startedAt);
      if (guest.wait > 0 && guest.isOverdue) this.keepTime(guest, seat);
    }
  }

  /** A search has found this tag. Whether older messages want it: they are woken. */
  found(lastTicket: number, finder: Guest, uid: string): boolean {
    this.latest = { uids: [uid], time: performance.now() };
    this.glimpse([uid]);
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
    this.latest = { uids: sighting.uids, time: performance.now() };
    this.tell(lastTicket, (guest) => {
      const isCovered = seeker.uid === undefined || seeker.uid === guest.uid;
      if (isCovered && !sighting.uids.some((uid) => guest.wants(uid))) guest.shareMiss(sighting, error);
    });
  }

  private glimpse(uids: readonly string[]): void {
    if (uids.length > 0) for (const guest of this.seats.keys()) if (!guest.isCutOff) guest.glimpse(uids);
  }

  private keepTime(guest: Guest, seat: Seat): void {
    clearTimeout(seat.timer);
    if (this.expire(guest)) return;
    if (guest.isOverdue) seat.wake?.();
    // A timer can fire a little early.
    const delay = (guest.isOverdue ? guest.cutOffAt : guest.deadline) - performance.now() + 1;
    if (delay < Infinity) seat.timer = setTimeout(() => this.keepTime(guest, seat), delay);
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
    const isWanted = (): boolean =>
      [...this.seats.keys()].some(
        (each) => !each.isTagThere && each.deadline - performance.now() <= LAST_CALL + 1,
      );
    void this.host.survey(isWanted).then(() => (this.isSurveying = false));
  }
}
