import { hasCode } from '../../base/errors';
import type { Signals } from '../driver';

type Undo = (signals: Signals) => Promise<unknown>;

/** What could not be undone before a port closed, by reader and output. Whoever next finds that reader does it. */
const leftOn = new Map<string, Map<string, Undo>>();

/**
 * Signals that are to be turned off again. An undo is kept until it has been sent, over a lost link too, and is
 * sent early at a deploy: a pin may be holding a door open.
 */
export class TimedSignals {
  onLeftOn: ((outputs: string[]) => void) | undefined;
  private readerKey: string | undefined;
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

  /** Call it when a real reader has been found. `readerKey` names it alike in every deploy. */
  takeOver(readerKey: string): void {
    this.readerKey = readerKey;
    for (const [output, undo] of leftOn.get(readerKey) ?? []) this.pending.set(output, { undo });
    leftOn.delete(readerKey);
  }

  /** Call it as the port closes. */
  handOver(): void {
    const { pending, readerKey } = this;
    if (pending.size === 0 || readerKey === undefined) return;
    leftOn.set(readerKey, new Map([...pending].map(([output, { undo }]) => [output, undo])));
    this.onLeftOn?.([...pending.keys()]);
    pending.clear();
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
      // One that was taken over may no longer fit the settings.
      await undo(signals).catch((error: unknown) => {
        if (!hasCode(error, 'UNSUPPORTED')) throw error;
      });
      this.pending.delete(output);
    }
  }
}
