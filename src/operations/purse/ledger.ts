// The journal of all purses in one Node-RED.
import { messageOf, StrongLinkError } from '../../base/errors';
import { Journal } from '../../store/journal';
import { History, keyOf } from './history';
import { closed, type Place, type Transaction } from './transaction';

export const JOURNAL_FORMAT = { format: 'stronglink-purse-journal', version: 1 };
export const KEPT_TRANSACTIONS = 10_000;

export type LedgerFile = Pick<Journal<Transaction>, 'file' | 'length' | 'append' | 'rewrite'>;

export interface LedgerOptions {
  /** For a failure that no message is there to report. */
  warn(text: string): void;
  kept?: number;
}

export class Ledger {
  history: History;
  /** What the disk has refused. It goes with the next write. */
  private readonly unsaved = new Map<number, Transaction>();
  private readonly visits = new Map<string, Promise<unknown>>();
  private readonly kept: number;
  private writes: Promise<unknown> = Promise.resolve();
  /** The length of the file at which it is compacted. */
  private limit: number;

  constructor(
    private readonly journal: LedgerFile,
    entries: readonly Transaction[],
    private readonly options: LedgerOptions,
  ) {
    this.history = new History(entries);
    this.kept = options.kept ?? KEPT_TRANSACTIONS;
    this.limit = this.history.worthKeeping(this.kept).length + this.kept;
  }

  static async open(file: string, options: LedgerOptions): Promise<Ledger> {
    const { journal, entries } = await Journal.open<Transaction>(file, JOURNAL_FORMAT);
    return new Ledger(journal, entries, options);
  }

  /** A card can reach a second reader while the first still waits for its reply. */
  visit<T>(place: Place, work: () => Promise<T>): Promise<T> {
    const key = keyOf(place);
    const result = (this.visits.get(key) ?? Promise.resolve()).then(work);
    const over = Promise.allSettled([result]).then(() => {
      if (this.visits.get(key) === over) this.visits.delete(key);
    });
    this.visits.set(key, over);
    return result;
  }

  /** Closes the purse's open transaction and opens this one. It resolves once that would survive a power cut. */
  begin(intent: Omit<Transaction, 'n' | 'time'>): Promise<Transaction> {
    return this.inOrder(async () => {
      const earlier = this.history.openAt(intent);
      if (!earlier && this.history.openCount >= this.kept) throw this.tooManyOpen();
      const transaction = { n: this.history.lastNumber + 1, time: new Date().toISOString(), ...intent };
      const entries = earlier ? [closed(earlier), transaction] : [transaction];
      await this.save(entries, true);
      for (const entry of entries) this.history.set(entry);
      return transaction;
    });
  }

  /** Records what has happened, which no disk can undo: so it never rejects, and does not wait for the sync. */
  note(transaction: Transaction): Promise<void> {
    const noted = this.inOrder(() => {
      this.history.set(transaction);
      this.unsaved.set(transaction.n, transaction);
      return this.save([], false);
    });
    return noted.then(
      () => void this.inOrder(() => this.tidy()).catch((error) => this.options.warn(messageOf(error))),
      (error) =>
        this.options.warn(
          `What became of the ${transaction.operation} of ${transaction.amount} on the card ${transaction.uid} is not in the journal yet. ${messageOf(error)}`,
        ),
    );
  }

  /** Waits for all writes, and offers the disk what it has refused once more. */
  close(): Promise<void> {
    const saved = this.inOrder(async () => (this.unsaved.size > 0 ? this.save([], true) : undefined));
    return saved.catch((error) => this.options.warn(messageOf(error)));
  }

  private inOrder<T>(write: () => Promise<T>): Promise<T> {
    const written = this.writes.then(write);
    this.writes = written.catch(() => undefined);
    return written;
  }

  private async save(entries: Transaction[], sync: boolean): Promise<void> {
    await this.journal.append([...this.unsaved.values(), ...entries], { sync });
    this.unsaved.clear();
  }

  private async tidy(): Promise<void> {
    await this.save([], true);
    if (this.journal.length < this.limit) return;
    const kept = this.history.worthKeeping(this.kept);
    // A disk with room for a line, but not for a second file, is not asked again at once.
    this.limit = this.journal.length + this.kept / 10;
    await this.journal.rewrite(kept);
    this.history = new History(kept);
    this.limit = kept.length + this.kept;
  }

  private tooManyOpen(): StrongLinkError {
    const { file } = this.journal;
    const message = `${file} holds ${this.kept} open transactions, and forgetting one could charge its card twice. Export the journal, stop Node-RED and move the file away.`;
    return new StrongLinkError('STORE_FAILED', message, { file, reason: 'too-many-open' });
  }
}
