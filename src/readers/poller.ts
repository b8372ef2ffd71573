import type { Tag } from '../tags/tag';

/** Called with every look that can be trusted, and with undefined when the link has gone down. */
export type LookListener = (tags: readonly Tag[] | undefined) => void;

export interface ListenOptions {
  /** The first look that it gets, and the first after each outage, covers every technology. */
  startsComplete?: boolean;
}

export interface PollerOptions {
  interval: number;
  /** Undefined for a look that counts neither way. Never rejects. */
  look(isComplete: boolean): Promise<Tag[] | undefined>;
  isBusy(): boolean;
}

/** One loop for all who watch a reader. It runs only while there are some, and the reader is ready. */
export class Poller {
  private readonly listeners = new Map<LookListener, ListenOptions>();
  /** Those whose next look must be a complete one. */
  private readonly newcomers = new Set<LookListener>();
  private timer: NodeJS.Timeout | undefined;
  private isLooking = false;
  private isReady = false;

  constructor(private readonly options: PollerOptions) {}

  listen(listener: LookListener, options: ListenOptions = {}): () => void {
    this.listeners.set(listener, options);
    if (options.startsComplete) this.newcomers.add(listener);
    this.schedule(0);
    return () => {
      this.listeners.delete(listener);
      this.newcomers.delete(listener);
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
    for (const [listener, { startsComplete }] of this.listeners)
      if (startsComplete) this.newcomers.add(listener);
    this.tell(undefined);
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
    const { options } = this;
    const startedAt = performance.now();
    this.timer = undefined;
    this.isLooking = true;
    const isComplete = this.newcomers.size > 0;
    const tags = await options.look(isComplete);
    this.isLooking = false;
    // Waiting messages get a whole interval, however long the look took.
    this.schedule(
      options.isBusy() ? options.interval : Math.max(0, startedAt + options.interval - performance.now()),
    );
    if (!tags || !this.isReady) return;
    if (isComplete) this.newcomers.clear();
    this.tell(tags);
  }

  private tell(tags: readonly Tag[] | undefined): void {
    for (const listener of [...this.listeners.keys()])
      if (this.listeners.has(listener) && !(tags && this.newcomers.has(listener))) listener(tags);
  }
}
