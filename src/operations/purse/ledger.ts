// The journal of all purses in one Node-RED.
import { messageOf } from '../../base/errors';
import { Turns } from '../../base/turns';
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

function described({ operation, amount, uid }: Transaction): string {
  return `${operation} of ${amount} on the card ${uid}`;
}

export class Ledger {
  history: History;
  /** What the disk has refused. It goes with the next write. */
  private readonly unsaved = new Map<number, Transaction>();
  private readonly visits = new Map<string, Promise<unknown>>();
  private readonly kept: number;
  private readonly writes = new Turns();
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

  /**
   * One at a time, since a card can reach a second reader while the first still waits for its reply. What `work`
   * leaves for afterwards does not hold up its result, but comes before the card's next visit.
   */
  visit<T>(place: Place, work: (afterwards: (last: () => Promise<void>) => void) => Promise<T>): Promise<T> {
    const key = keyOf(place);
    let last: (() => Promise<void>) | undefined;
    const result = (this.visits.get(key) ?? Promise.resolve()).then(() => work((task) => (last = task)));
    const over = Promise.allSettled([result.then(() => last?.())]).then(() => {
      if (this.visits.get(key) === over) this.visits.delete(key);
    });
    this.visits.set(key, over);
    return result;
  }

  /** Closes the purse's open transaction and opens this one. It resolves once that would survive a power cut. */
  begin(intent: Omit<Transaction, 'n' | 'time'>): Promise<Transaction> {
    return this.writes.take(async () => {
      const { history, kept } = this;
      const earlier = history.openAt(intent);
      // Cards that never came back must not fill the journal, nor stop the till.
      const abandoned = !earlier && history.openCount >= kept ? history.oldestOpen : undefined;
      const ending = earlier ?? abandoned;
      const transaction = { n: history.lastNumber + 1, time: new Date().toISOString(), ...intent };
      const entries = ending ? [closed(ending, ending.outcome ?? 'unknown'), transaction] : [transaction];
      await this.save(entries, true);
      for (const entry of entries) history.set(entry);
      if (abandoned)
        this.options.warn(`The ${described(abandoned)} is no longer kept open: ${kept} later ones are.`);
      return transaction;
    });
  }

  /** Records what has happened, which no disk can undo: so it never rejects, and does not wait for the sync. */
  note(transaction: Transaction): Promise<void> {
    const noted = this.writes.take(() => {
      this.history.set(transaction);
      this.unsaved.set(transaction.n, transaction);
      return this.save([], false);
    });
    return noted.then(
      () => void this.writes.take(() => this.tidy()).catch((error) => this.options.warn(messageOf(error))),
      (error) =>
        this.options.warn(
          `What became of the ${described(transaction)} is not in the journal yet. ${messageOf(error)}`,
        ),
    );
  }

  /** Waits for all visits and writes, and offers the disk what it has refused once more. */
  async close(): Promise<void> {
    await Promise.all(this.visits.values());
    const saved = this.writes.take(async () => (this.unsaved.size > 0 ? this.save([], true) : undefined));
    await saved.catch((error) => this.options.warn(messageOf(error)));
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
}
