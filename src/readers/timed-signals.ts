import type { Signals } from './driver';

type Undo = (signals: Signals) => Promise<unknown>;

/**
 * Signals that are to be turned off again. An undo is kept until it has been sent, over a lost link too, and is
 * sent early at a deploy: a pin may be holding a door open.
 */
export class TimedSignals {
  private readonly pending = new Map<string, { undo: Undo; timer?: NodeJS.Timeout }>();

  /** `onDue` must get a turn on the reader and call `sendDue`. */
  constructor(private readonly onDue: () => void) {}

  /** Replaces whatever was planned for this output. */
  plan(output: string, delay: number, undo: Undo): void {
    this.cancel(output);
    const timer = setTimeout(() => {
      this.pending.set(output, { undo });
      this.onDue();
    }, delay);
    this.pending.set(output, { undo, timer });
  }

  cancel(output: string): void {
    clearTimeout(this.pending.get(output)?.timer);
    this.pending.delete(output);
  }

  makeAllDue(): void {
    for (const planned of this.pending.values()) {
      clearTimeout(planned.timer);
      planned.timer = undefined;
    }
  }

  get hasPending(): boolean {
    return this.pending.size > 0;
  }

  get hasDue(): boolean {
    return [...this.pending.values()].some(({ timer }) => !timer);
  }

  async sendDue(signals: Signals): Promise<void> {
    for (const [output, { undo, timer }] of this.pending) {
      if (timer) continue;
      await undo(signals);
      this.pending.delete(output);
    }
  }
}
