import type { Tag } from '../../tags/tag';
import { Opening } from './opening';

/** The most ms between the looks of an opening, in which no tap can be told from a resting tag. */
const OPENING_INTERVAL = 50;

/**
 * Called with every look that can be trusted, and with undefined when the link has gone down. A look that
 * `isTentative` does not yet show that other tags are absent.
 */
export type LookListener = (tags: readonly Tag[] | undefined, isTentative?: boolean) => void;

export interface ListenOptions {
  /** The first look that it gets, and the first after each outage, covers every technology. */
  startsComplete?: boolean;
  /** So do the next one or two, and all but the last of them are tentative. */
  confirmsStart?: boolean;
}

export interface PollerOptions {
  interval: number;
  /** Undefined for a look that counts neither way. Never rejects. */
  look(isComplete: boolean): Promise<Tag[] | undefined>;
  isBusy(): boolean;
}

/** One loop for all who watch a reader. It runs only while there are some, and the reader is ready. */
export class Poller {
  isLooking = false;
  private readonly listeners = new Map<LookListener, ListenOptions>();
  private readonly openings = new Map<LookListener, Opening>();
  private timer: NodeJS.Timeout | undefined;
  private isReady = false;

  constructor(private readonly options: PollerOptions) {}

  listen(listener: LookListener, options: ListenOptions = {}): () => void {
    this.listeners.set(listener, options);
    this.open(listener, options);
    if (options.startsComplete) this.unschedule();
    this.schedule(0);
    return () => {
      this.listeners.delete(listener);
      this.openings.delete(listener);
      if (this.listeners.size === 0) this.unschedule();
    };
  }

  resume(): void {
    this.isReady = true;
    this.schedule(0);
  }

  pause(): void {
    this.isReady = false;
    this.unschedule();
    for (const [listener, options] of this.listeners) this.open(listener, options);
    for (const listener of [...this.listeners.keys()]) if (this.listeners.has(listener)) listener(undefined);
  }

  private open(listener: LookListener, { startsComplete, confirmsStart = false }: ListenOptions): void {
    if (startsComplete) this.openings.set(listener, new Opening(confirmsStart));
  }

  private schedule(delay: number): void {
    if (!this.isReady || this.isLooking || this.timer || this.listeners.size === 0) return;
    this.timer = setTimeout(() => void this.poll(), delay);
  }

  private unschedule(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async poll(): Promise<void> {
    const { options, openings } = this;
    const startedAt = performance.now();
    this.timer = undefined;
    this.isLooking = true;
    const isComplete = [...openings.values()].some(({ needsCompleteLook }) => needsCompleteLook);
    const tags = await options.look(isComplete);
    this.isLooking = false;
    const served = [...this.listeners.keys()].filter(
      (listener) => isComplete || !openings.get(listener)?.needsCompleteLook,
    );
    if (this.isReady) for (const listener of served) this.advance(listener, tags && startedAt);
    const interval = Math.min(options.interval, openings.size > 0 ? OPENING_INTERVAL : Infinity);
    // Waiting messages get a whole interval, however long the look took.
    this.schedule(options.isBusy() ? interval : Math.max(0, startedAt + interval - performance.now()));
    if (!tags || !this.isReady) return;
    for (const listener of served) if (this.listeners.has(listener)) listener(tags, openings.has(listener));
  }

  /** `startedAt` is undefined for a look that failed. */
  private advance(listener: LookListener, startedAt: number | undefined): void {
    const opening = this.openings.get(listener);
    if (startedAt === undefined) opening?.noteFailure();
    else if (opening?.noteLook(startedAt)) this.openings.delete(listener);
  }
}
