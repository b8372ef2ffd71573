// The same records for each tag that is tapped. It writes only during `next`, so never while nobody waits for it.
import { StrongLinkError } from '../../base/errors';
import type { NdefRecord } from '../../formats/ndef/record';
import type { KeyChoice } from '../../memory/tag-memory';
import type { LookListener } from '../../readers/background/poller';
import type { Reader } from '../../readers/reader';
import type { Tag } from '../../tags/tag';
import { listTags } from '../info';
import { Presence } from '../presence';
import { withTag } from '../with-tag';
import type { Obstacle } from './holdings';
import { putRecords } from './put-records';

/** ms. A resting tag that flickers for less has not been tapped. */
const HOLD = 500;

export interface SeriesOrder {
  records: NdefRecord[];
  keys: KeyChoice;
  /** Other records, and a damaged message. */
  overwrite: boolean;
  /** Blank tags only: one that holds data of another kind is always skipped. */
  format: boolean;
}

export interface Tap {
  tag: Tag;
  outcome: 'written' | 'same' | Obstacle['holds'] | 'failed';
  /** Why it failed. */
  message?: string;
}

export interface Counts {
  written: number;
  skipped: number;
  failed: number;
}

export class Series {
  readonly counts: Counts = { written: 0, skipped: 0, failed: 0 };
  private readonly presence: Presence;
  /** Tapped, and still there. */
  private waiting: Tag[] = [];
  private inHand: Promise<unknown> = Promise.resolve();
  private wake: (() => void) | undefined;
  private stopLooking: (() => void) | undefined;
  private hasEnded = false;

  constructor(
    private readonly reader: Reader,
    private readonly order: SeriesOrder,
  ) {
    this.presence = new Presence({ hold: HOLD, repeat: 0, interval: reader.settings.pollInterval });
  }

  /** Gives the tags that lie on the reader already. They are left alone until they are lifted and tapped. */
  async start(): Promise<Tag[]> {
    // This fails at once for a reader that is not there. It is one look, and one look may miss a tag.
    this.presence.see(await listTags(this.reader), performance.now(), true);
    if (this.hasEnded) return [];
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      const listener: LookListener = (tags, isTentative) => {
        this.see(tags, isTentative);
        if (!isTentative) resolve();
      };
      this.stopLooking = this.reader.onLook(listener, { startsComplete: true, confirmsStart: true });
    });
    return this.presence.tags;
  }

  /** Deals with the next tag, if one is tapped within `patience` ms. Calls take turns. */
  next(patience: number): Promise<Tap | undefined> {
    const turn = this.inHand.then(() => this.serveNext(patience));
    this.inHand = turn.catch(() => undefined);
    return turn;
  }

  /** Resolves once the tag in hand is finished. */
  async end(): Promise<void> {
    this.hasEnded = true;
    this.stopLooking?.();
    this.stopLooking = undefined;
    this.wake?.();
    await this.inHand;
  }

  private see(tags: readonly Tag[] | undefined, isTentative?: boolean): void {
    if (!tags) return this.presence.interrupt();
    for (const seen of this.presence.see(tags, performance.now(), isTentative)) {
      this.waiting = this.waiting.filter(({ uid }) => uid !== seen.tag.uid);
      if (seen.event === 'arrived' && !seen.isResting) this.waiting.push(seen.tag);
    }
    if (this.waiting.length > 0) this.wake?.();
  }

  private async serveNext(patience: number): Promise<Tap | undefined> {
    if (this.waiting.length === 0 && !this.hasEnded) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), patience)));
      clearTimeout(timer);
    }
    const tag = this.hasEnded ? undefined : this.waiting.shift();
    if (!tag) return undefined;
    const tap = await this.serve(tag);
    this.counts[tap.outcome === 'written' || tap.outcome === 'failed' ? tap.outcome : 'skipped']++;
    return tap;
  }

  private async serve(tapped: Tag): Promise<Tap> {
    const { records, keys, overwrite, format } = this.order;
    const allowed = { records: overwrite, damage: overwrite, blank: format, data: false };
    try {
      const { tag, result } = await withTag(this.reader, { uid: tapped.uid, keys }, 'change', (session) =>
        putRecords(session, records, ({ holds }) => allowed[holds]),
      );
      return { tag, outcome: result.outcome === 'refused' ? result.obstacle.holds : result.outcome };
    } catch (error) {
      if (!(error instanceof StrongLinkError)) throw error;
      return { tag: tapped, outcome: 'failed', message: error.message };
    }
  }
}
