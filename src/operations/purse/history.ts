import type { Place, Transaction } from './transaction';

export function keyOf({ uid, sector }: Place, id = ''): string {
  return `${uid}/${sector}/${id}`;
}

/** The latest state of each transaction, oldest first. */
export class History {
  private readonly byNumber = new Map<number, Transaction>();
  private readonly byId = new Map<string, Transaction>();
  private readonly open = new Map<string, Transaction>();
  lastNumber = 0;

  constructor(entries: readonly Transaction[]) {
    for (const entry of entries) this.set(entry);
  }

  get all(): Transaction[] {
    return [...this.byNumber.values()];
  }

  get size(): number {
    return this.byNumber.size;
  }

  get openCount(): number {
    return this.open.size;
  }

  get oldestOpen(): Transaction | undefined {
    return this.open.values().next().value;
  }

  openAt(place: Place): Transaction | undefined {
    return this.open.get(keyOf(place));
  }

  /** The latest try with this id. */
  named(place: Place, id: string): Transaction | undefined {
    return this.byId.get(keyOf(place, id));
  }

  set(transaction: Transaction): void {
    const { n, id, open } = transaction;
    this.byNumber.set(n, transaction);
    this.lastNumber = Math.max(this.lastNumber, n);
    if (id !== undefined) this.byId.set(keyOf(transaction, id), transaction);
    if (open) this.open.set(keyOf(transaction), transaction);
    else if (this.openAt(transaction)?.n === n) this.open.delete(keyOf(transaction));
  }

  /** The last `count`; as many with an id, which a flood without must not wash away; and all that are open. */
  worthKeeping(count: number): Transaction[] {
    const { all } = this;
    const named = all.filter(({ id, outcome }) => id !== undefined && outcome !== 'not-made');
    const recent = new Set([...all.slice(-count), ...named.slice(-count)]);
    return all.filter((transaction) => transaction.open ?? recent.has(transaction));
  }
}
