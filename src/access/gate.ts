// Checks tags against a list, and remembers what it saw.
import { withoutGaps } from '../base/objects';
import { RecentMap } from '../base/recent-map';
import { entryOf, type Entry, type Fields } from '../formats/list/entry';
import type { AccessLog } from './access-log';
import { Learners } from './learners';
import { reasonToDeny, type Reason } from './rules';
import type { TagList } from './tag-list';
import type { TimeZone } from './time-zone';

const MOST_UNKNOWN = 10;

export interface Sighting {
  uid: string;
  group?: string;
  reader?: string;
  /** It lay on the reader before the flow started. */
  isResting?: boolean;
  /** It has not left since it was last seen. */
  isRepeat?: boolean;
}

export interface UnknownTag {
  uid: string;
  time: number;
  reader?: string;
}

export class Gate {
  private readonly unknown = new RecentMap<string, UnknownTag>(MOST_UNKNOWN);
  private readonly learners = new Learners();
  /** Taken by a learner, and not saved yet. */
  private readonly learning = new Set<string>();

  constructor(
    private readonly list: TagList,
    readonly log: AccessLog,
    readonly zone: TimeZone,
  ) {}

  /** Newest first. */
  get unknownTags(): UnknownTag[] {
    return [...this.unknown.values()].filter(({ uid }) => !this.list.entries.has(uid)).reverse();
  }

  /** Waits for nothing: not for the log, nor for a change in progress. */
  check({ uid, group, reader, isResting, isRepeat }: Sighting): { entry?: Entry; reason?: Reason } {
    const now = Date.now();
    const entry = this.list.entries.get(uid);
    const reason = reasonToDeny(entry, { now, zone: this.zone, changedAt: this.list.changedAt, group });
    if (!entry) this.unknown.set(uid, { uid, time: now, reader });
    // Only a tap shows that someone means this tag.
    const isTap = !isResting && !isRepeat;
    if (!entry && isTap && !this.learning.has(uid) && this.learners.offer(uid)) this.learning.add(uid);

    const event = { time: new Date(now).toISOString(), uid, allowed: !reason, reason, name: entry?.name };
    const logged = withoutGaps({ ...event, reader, group, resting: isResting || undefined });
    // A tag left on the reader would otherwise push everything else out of the log.
    if (!isRepeat || !this.log.hasJustHad(logged)) this.log.record(logged);
    return { entry, reason };
  }

  /** Adds the next unknown tag that is tapped. That tap itself is still denied. */
  async learn(fields: Fields, wait: number, signal: AbortSignal): Promise<Entry> {
    // Fields that contradict each other are refused before anyone fetches a tag.
    entryOf('', fields);
    const uid = await this.learners.next(wait, signal);
    return this.list.set(uid, fields).finally(() => this.learning.delete(uid));
  }

  close(): Promise<void> {
    this.learners.close();
    return this.log.close();
  }
}
