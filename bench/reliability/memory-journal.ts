import type { LedgerFile } from '../../src/operations/purse/ledger';
import type { Transaction } from '../../src/operations/purse/transaction';

/** A journal without a disk, since no real I/O can run on the virtual clock. */
export class MemoryJournal implements LedgerFile {
  readonly file = 'purse.journal';
  private lines: string[];
  private synced: number;

  constructor(entries: readonly Transaction[] = []) {
    this.lines = entries.map((entry) => JSON.stringify(entry));
    this.synced = this.length;
  }

  get length(): number {
    return this.lines.length;
  }

  append(entries: readonly Transaction[], { sync = true } = {}): Promise<void> {
    this.lines.push(...entries.map((entry) => JSON.stringify(entry)));
    if (sync) this.synced = this.length;
    return Promise.resolve();
  }

  rewrite(entries: readonly Transaction[]): Promise<void> {
    this.lines = [];
    return this.append(entries);
  }

  /** What a crash would leave of it, or a power cut. */
  entries({ onlySynced = false } = {}): Transaction[] {
    return this.lines
      .slice(0, onlySynced ? this.synced : undefined)
      .map((line) => JSON.parse(line) as Transaction);
  }
}
