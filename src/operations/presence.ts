import type { Tag } from '../tags/tag';

export type TagEvent =
  | { event: 'arrived'; tag: Tag; isRepeat: boolean; isResting: boolean }
  | { event: 'left'; tag: Tag; presentFor: number };

export interface PresenceOptions {
  /** ms of absence before a tag has left. */
  hold: number;
  /** ms between repeated arrivals of a tag that stays; 0 for none. */
  repeat: number;
  /** ms between looks, as planned. Default: `hold`. */
  interval?: number;
  /** UIDs that an earlier watch still had. Until they have been absent for `hold`, they have not been tapped. */
  inherited?: Iterable<string>;
}

/** A tag has left only after this many looks in a row have missed it, unless `hold` is too short for them. */
const MISSES = 3;
const GAPS_KEPT = 5;
/** A gap between looks is a stall if it is this many usual ones, and this many ms. */
const STALL = { factor: 3, shortest: 150 };

interface Absence {
  since: number;
  looks: number;
  /** ms, without stalls. */
  time: number;
}

interface Visit {
  tag: Tag;
  arrivedAt: number;
  announcedAt: number;
}

/** Turns looks into arrivals and departures. The looks up to the first that is not tentative must be complete. */
export class Presence {
  private readonly visits = new Map<string, Visit>();
  private readonly absences = new Map<string, Absence>();
  private readonly inherited: Set<string>;
  private readonly missesNeeded: number;
  private readonly gaps: number[];
  private lookedAt: number | undefined;
  private hasOpened = false;

  constructor(private readonly options: PresenceOptions) {
    const { hold, interval = hold, inherited } = options;
    this.inherited = new Set(inherited);
    this.missesNeeded = hold === 0 ? 1 : Math.min(MISSES, 1 + Math.ceil(hold / interval));
    this.gaps = Array<number>(GAPS_KEPT).fill(interval);
  }

  get tags(): Tag[] {
    return [...this.visits.values()].map(({ tag }) => tag);
  }

  /** Of the tags that have not been seen to leave. */
  get uids(): string[] {
    return [...this.visits.keys(), ...this.inherited];
  }

  /** Departures come before arrivals. A look that `isTentative` makes none. */
  see(tags: readonly Tag[], now: number, isTentative = false): TagEvent[] {
    const isOpening = !this.hasOpened;
    this.hasOpened ||= !isTentative;
    const events = this.departures(tags, now, isTentative);
    const { repeat } = this.options;
    for (const tag of tags) {
      const visit = this.visits.get(tag.uid);
      if (visit && (repeat === 0 || now - visit.announcedAt < repeat)) continue;
      this.visits.set(tag.uid, { tag, arrivedAt: visit?.arrivedAt ?? now, announcedAt: now });
      const isResting = this.inherited.delete(tag.uid) || (isOpening && !visit);
      events.push({ event: 'arrived', tag, isRepeat: visit !== undefined, isResting });
    }
    return events;
  }

  /** Time without a link is not time without a tag. */
  interrupt(): void {
    this.absences.clear();
  }

  private departures(tags: readonly Tag[], now: number, isTentative: boolean): TagEvent[] {
    const watched = this.timeWatched(now);
    const events: TagEvent[] = [];
    for (const { uid } of tags) this.absences.delete(uid);
    for (const uid of this.uids) {
      if (tags.some((tag) => tag.uid === uid)) continue;
      const { since, looks, time } = this.absences.get(uid) ?? { since: now, looks: 0, time: -watched };
      const absence = { since, looks: looks + 1, time: time + watched };
      this.absences.set(uid, absence);
      if (isTentative || absence.looks < this.missesNeeded || absence.time < this.options.hold) continue;
      const visit = this.visits.get(uid);
      if (visit)
        events.push({ event: 'left', tag: visit.tag, presentFor: Math.round(since - visit.arrivedAt) });
      for (const record of [this.visits, this.absences, this.inherited]) record.delete(uid);
    }
    return events;
  }

  /** The ms since the last look. A stall or a long operation counts as one usual gap: nobody was looking. */
  private timeWatched(now: number): number {
    const gap = now - (this.lookedAt ?? now);
    const usual = this.gaps.toSorted((a, b) => a - b)[GAPS_KEPT >> 1];
    this.lookedAt = now;
    this.gaps.shift();
    this.gaps.push(gap);
    return gap > Math.max(STALL.factor * usual, STALL.shortest) ? usual : gap;
  }
}
