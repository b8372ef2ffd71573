import { HeldQueue, type HeldEvent } from './held-queue';
import { OutboxFile } from './outbox-file';
import { Saver } from './saver';

export type NewEvent = Pick<HeldEvent, 'id' | 'topic' | 'payload'>;

export interface OutboxOwner {
  limit: number;
  /** In ms; 0 for none. */
  maxAge: number;
  warn(message: string): void;
  log(message: string): void;
  /** The counts or `diskFailure` have changed. */
  onChange(): void;
}

/** Only after a restart is the wall clock asked: a Pi's jumps when it finds a time server. */
function ageOf({ since, at }: HeldEvent): number {
  return Math.max(performance.now() - since, at === undefined ? 0 : Date.now() - at);
}

/** Holds events in order until they are removed: in memory, and from there on disk. */
export class Outbox {
  /** Since its present owner took it over. */
  dropped = 0;
  private readonly queue = new HeldQueue();
  private readonly file: OutboxFile;
  private readonly saver = new Saver(
    () => this.file.save(),
    (failure) => {
      if (failure)
        this.owner.warn(`${failure} Events are still sent, but those that wait would not survive a restart.`);
      this.owner.onChange();
    },
  );
  private readonly dropping = { count: 0, causes: new Set<string>() };

  private constructor(
    path: () => string,
    private owner: OutboxOwner,
  ) {
    this.file = new OutboxFile(path, this.queue, (message) => this.owner.warn(message));
  }

  /** Never rejects: without its file it works from memory, and keeps trying. */
  static async open(path: () => string, owner: OutboxOwner): Promise<Outbox> {
    const outbox = new Outbox(path, owner);
    await outbox.save();
    return outbox;
  }

  get size(): number {
    return this.queue.size;
  }

  get diskFailure(): string | undefined {
    return this.saver.failure;
  }

  passTo(owner: OutboxOwner): void {
    if (owner === this.owner) return;
    this.owner = owner;
    this.dropped = 0;
    this.prune();
  }

  /** `send` says whether an acknowledgement is to be expected at once. Resolves when it has gone or is on disk, or the disk has failed. */
  add(fields: NewEvent, send: (event: HeldEvent) => boolean): Promise<void> {
    const event = { ...fields, since: performance.now() };
    const safe = this.saver.safety(event);
    this.queue.push(event);
    this.file.added(event);
    this.prune();
    if (send(event) || this.diskFailure) this.saver.later();
    else void this.save();
    this.owner.onChange();
    return safe;
  }

  next(isWanted: (event: HeldEvent) => boolean): HeldEvent | undefined {
    this.prune();
    return this.queue.next(isWanted);
  }

  rewind(): void {
    this.queue.rewind();
  }

  remove(event: HeldEvent): void {
    if (event.isGone) return;
    this.queue.remove(event);
    this.file.removed(event);
    this.saver.release(event);
    this.saver.later();
    this.owner.onChange();
  }

  /** Drops what is too old or too much. It warns once for each cause, until the broker has taken the rest. */
  prune(): void {
    const { limit, maxAge } = this.owner;
    const { dropping } = this;
    for (let event = this.queue.oldest; event; event = this.queue.oldest) {
      const isStale = maxAge > 0 && ageOf(event) > maxAge;
      if (!isStale && this.size <= limit) return;
      const cause = isStale ? `Events have waited over ${maxAge / 1000} s` : `${limit} events are waiting`;
      if (!dropping.causes.has(cause))
        this.owner.warn(`${cause} for the broker. The oldest are being dropped.`);
      dropping.causes.add(cause);
      dropping.count++;
      this.drop(event);
    }
  }

  drop(event: HeldEvent): void {
    this.dropped++;
    this.remove(event);
  }

  /** The broker has everything. */
  caughtUp(): void {
    const { dropping } = this;
    if (dropping.count > 0)
      this.owner.log(`${dropping.count} event(s) were dropped. All others have been sent.`);
    dropping.count = 0;
    dropping.causes.clear();
  }

  /** Resolves when the file is up to date, or has failed. */
  save(): Promise<void> {
    return this.saver.now();
  }

  close(): Promise<void> {
    return this.saver.close();
  }
}
