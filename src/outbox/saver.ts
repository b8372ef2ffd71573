import { messageOf } from '../base/errors';
import type { HeldEvent } from './held-queue';

/** An event that is acknowledged within this many ms never reaches the SD card. */
export const GRACE = 50;
const DISK_RETRY = 5000;

/** Decides when the outbox's file is written, and keeps trying a disk that fails. */
export class Saver {
  failure: string | undefined;
  private readonly unsafe = new Map<HeldEvent, () => void>();
  private saved = Promise.resolve();
  private isDue = false;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly write: () => Promise<void>,
    /** After each write, with its failure if that is a new one. */
    private readonly onWritten: (newFailure: string | undefined) => void,
  ) {}

  /** Resolves when the event is released or on disk, or the disk has failed. */
  safety(event: HeldEvent): Promise<void> {
    return this.failure ? Promise.resolve() : new Promise((done) => this.unsafe.set(event, done));
  }

  release(event: HeldEvent): void {
    this.unsafe.get(event)?.();
    this.unsafe.delete(event);
  }

  /** Resolves when the file is up to date, or has failed. Calls during a write share the next one. */
  now(): Promise<void> {
    if (!this.isDue) this.saved = this.saved.then(() => this.save());
    this.isDue = true;
    return this.saved;
  }

  later(): void {
    if (this.isClosed) return;
    this.timer ??= setTimeout(() => void this.now(), this.failure ? DISK_RETRY : GRACE).unref();
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.now();
  }

  private async save(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isDue = false;
    const waiting = [...this.unsafe.keys()];
    const before = this.failure;
    this.failure = await this.write().then(() => undefined, messageOf);
    for (const event of waiting) this.release(event);
    if (this.failure) this.later();
    this.onWritten(this.failure === before ? undefined : this.failure);
  }
}
