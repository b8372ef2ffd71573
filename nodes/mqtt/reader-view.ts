import { RecentMap } from '../../src/base/recent-map';
import { Presence } from '../../src/operations/presence';
import type { Reader } from '../../src/readers/reader';
import type { Tag } from '../../src/tags/tag';
import type { ReaderNode } from '../common/reader-node';

const TIMING = { hold: 250, repeat: 0 };
/** ms that a change of `present` waits, so that the tag's event goes first. */
const AFTER_THE_EVENT = 10;
const REMEMBERED_TAGS = 100;

/** What the broker is told of a reader. It does its own looking: check nodes and filters pass on only some events. */
export class ReaderView {
  reader: Reader | undefined;
  name: string | undefined;
  model: string | undefined;
  /** Undefined until the reader has been looked at, or has failed. */
  state: { isOnline: boolean; uids: string[] } | undefined;
  /** Why it is offline. */
  reason: string | undefined;
  private presence: Presence | undefined;
  private readonly seen = new RecentMap<string, true>(REMEMBERED_TAGS);
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onChange: () => void) {}

  hasSeen(uid: string): boolean {
    return this.seen.has(uid);
  }

  /** Returns the function that ends it. */
  follow(readerNode: ReaderNode | undefined): () => void {
    const reader = (this.reader = readerNode?.reader);
    this.name = reader?.name ?? (readerNode?.name?.trim() || this.name);
    if (!reader) {
      this.wentOffline(readerNode?.settingsError?.message);
      return () => undefined;
    }
    const noteState = (): void => {
      const { state } = reader;
      if (state.phase === 'ready') this.model = state.driver.model;
      if (state.phase === 'down') this.wentOffline(state.error.message);
    };
    noteState();
    const stops = [
      reader.onState(noteState),
      reader.onLook((tags) => tags && this.see(tags), { startsComplete: true }),
      // It answers, though not with its tags.
      reader.onLookFailure(() => this.state?.isOnline || this.see([])),
    ];
    return () => {
      this.forget();
      for (const stop of stops) stop();
    };
  }

  private forget(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.presence = undefined;
    this.state = undefined;
  }

  private wentOffline(reason: string | undefined): void {
    this.forget();
    this.state = { isOnline: false, uids: [] };
    this.reason = reason;
    this.onChange();
  }

  private see(tags: readonly Tag[]): void {
    const presence = (this.presence ??= new Presence({
      ...TIMING,
      interval: this.reader?.settings.pollInterval,
    }));
    const events = presence.see(tags, performance.now());
    if (events.length === 0 && this.state?.isOnline) return;
    for (const { tag } of events) this.seen.set(tag.uid, true);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.state = { isOnline: true, uids: presence.uids };
      this.onChange();
    }, AFTER_THE_EVENT);
  }
}
