import { searchCutShort, tagAbsent, type TagAbsent } from '../tag-choice';

/** ms in which a reader on a quick line has looked for every technology. */
export const ROUND_TIME = 700;

/** What one look or one search showed. */
export interface Sighting {
  uids: readonly string[];
  /** It covered every technology. */
  isThorough: boolean;
}

/** Tells waiting messages of one look. */
export interface LookReport {
  soFar(uids: readonly string[]): void;
  result(sighting: Sighting): void;
}

/** A message that needs a tag, and what is known of that tag since the message came. */
export class Guest {
  readonly arrivedAt = performance.now();
  readonly deadline: number;
  /** Its work is running. */
  isServed = false;
  /** Nothing has shown its tag since a search failed, so a search of its own would be wasted. */
  hasMissed = false;
  /** Its tag is known not to be there. */
  private isAbsent = false;
  /** The tags that would do, as they were last seen. */
  private seen: readonly string[] | undefined;
  /** Since when the reader has been going round its technologies without coming to this tag. */
  private soughtSince: number | undefined;
  private misses = 0;
  private found: readonly string[] = [];
  private lastError: TagAbsent | undefined;

  constructor(
    readonly ticket: number,
    readonly uid: string | undefined,
    readonly wait: number,
  ) {
    this.deadline = this.arrivedAt + wait;
  }

  get isOverdue(): boolean {
    return performance.now() >= this.deadline;
  }

  /** When the search for its tag is cut short. A wait of less than a round is stretched to one. */
  get cutOffAt(): number {
    return Math.max(this.deadline, (this.soughtSince ?? Infinity) + ROUND_TIME);
  }

  get isCutOff(): boolean {
    return performance.now() >= this.cutOffAt;
  }

  get hasExpired(): boolean {
    return this.isCutOff || (this.isAbsent && !this.isServed && this.isOverdue);
  }

  get wasSeen(): boolean {
    return this.seen !== undefined;
  }

  get isTagThere(): boolean {
    return this.seen !== undefined && !this.isAbsent;
  }

  /** Once its time is up, only the tag that it was queued for will do. */
  wants(uid: string): boolean {
    return this.seen && this.isOverdue ? this.seen.includes(uid) : (this.uid ?? uid) === uid;
  }

  /** Whether any of these tags will do. */
  see(uids: readonly string[]): boolean {
    const fitting = uids.filter((uid) => this.wants(uid));
    if (fitting.length === 0) return false;
    this.seen = fitting;
    this.misses = 0;
    this.soughtSince = undefined;
    this.isAbsent = this.hasMissed = false;
    return true;
  }

  /** A look that may be older than the message, and so cannot show that its tag is still there. */
  glimpse(uids: readonly string[]): boolean {
    const hasTag = uids.some((uid) => this.wants(uid));
    if (hasTag) this.soughtSince = undefined;
    return hasTag;
  }

  /** Part of a round that began at `since` has not shown its tag. */
  missSoFar(since: number): void {
    if (this.wait > 0) this.soughtSince ??= Math.max(since, this.arrivedAt);
  }

  /** One miss may be a glitch of the radio. That must not fail a whole queue whose tag is there. */
  miss({ uids, isThorough }: Sighting): void {
    this.found = uids;
    if (!isThorough && !this.seen) return;
    if (++this.misses >= (this.seen || this.wait === 0 ? 2 : 1)) this.isAbsent = this.hasMissed = true;
  }

  /** Another message's search, which would have found this one's tag too, has failed. */
  shareMiss(sighting: Sighting, error: TagAbsent): void {
    this.miss(sighting);
    this.hasMissed ||= !this.seen;
    if (error.code === 'NO_TAG') this.lastError = error;
  }

  /** Its own search has failed. */
  fail(sighting: Sighting, error: TagAbsent): void {
    this.shareMiss(sighting, error);
    this.isAbsent ||= sighting.isThorough || this.seen !== undefined;
    this.hasMissed = true;
  }

  /** Why it cannot be served. A driver's own error may know more, such as that the antenna is off. */
  absence(found = this.found): TagAbsent {
    if (found.length === 0 && this.isCutOff && !this.hasMissed) return searchCutShort();
    const isSeveral = this.uid === undefined && found.length > 1 && found.some((uid) => this.wants(uid));
    const wanted = this.uid ?? (isSeveral ? undefined : this.seen?.[0]);
    return (found.length === 0 && this.lastError) || tagAbsent(found, wanted);
  }
}
