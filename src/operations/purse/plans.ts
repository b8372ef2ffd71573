// Each change as a plan: what the journal must know first, and the steps on the card.
import { needsConfirm } from '../../base/errors';
import { SERIAL_LENGTH, type PurseContents } from '../../formats/purse';
import { checkRange } from '../value';
import type { PurseCard } from './card';
import type { ChangeName, Transaction } from './transaction';
import { digestOf, isFree, markAfterCredit } from './verdict';

export interface ChangeRequest {
  operation: ChangeName;
  sector: number;
  amount: number;
  id?: string;
  /** For a debit. Default 0. */
  minimum?: number;
  confirm?: boolean;
}

export interface Plan {
  intent: Pick<Transaction, 'before' | 'after' | 'open'>;
  /** Resolves when the change is on the card and verified. */
  commit(): Promise<void>;
  /** What may fail without undoing that. */
  finish(): Promise<void>;
}

function planCreate(
  card: PurseCard,
  contents: PurseContents,
  { amount, confirm }: ChangeRequest,
  open: Transaction | undefined,
): Plan {
  const [balance, backup, label] = contents.blocks;
  const holdsData = !isFree(contents, open);
  if (holdsData && !confirm) {
    const what = contents.label ? 'the purse' : 'the data';
    throw needsConfirm(`Replacing ${what} in sector ${card.sector}`, 'Or choose another sector.');
  }
  // With the old label in it, it is a new one even if the clock stands still.
  const serial = digestOf(label, Buffer.from(String(Date.now()))).slice(0, SERIAL_LENGTH * 2);
  const values = [digestOf(balance, backup), digestOf(...card.newValues(amount))];
  return {
    intent: { after: amount, open: { serial, values, ...(holdsData && { replaces: digestOf(label) }) } },
    commit: () => card.create(amount, serial),
    finish: () => Promise.resolve(),
  };
}

function planMove(card: PurseCard, contents: PurseContents, request: ChangeRequest): Plan {
  const { operation, sector, amount, minimum = 0 } = request;
  const before = card.fundsIn(contents);
  const marks = [contents.balance, contents.backup].flatMap((held) =>
    held?.value === before.value ? [held.mark] : [],
  );
  const isDebit = operation === 'debit';
  const after = isDebit
    ? { value: before.value - amount, mark: before.mark }
    : { value: before.value + amount, mark: markAfterCredit(marks) };
  checkRange(after.value, isDebit ? minimum : undefined, { sector, before: before.value, amount });
  return {
    intent: { before: before.value, after: after.value, open: { marks } },
    async commit() {
      await card.repair(contents);
      if (amount > 0) await (isDebit ? card.debit(before, amount) : card.credit(before, after));
    },
    finish: async () => (amount > 0 ? card.backUp(before, after) : undefined),
  };
}

/** Throws if the request must be refused. `open` is the purse's open transaction. */
export function planOf(
  card: PurseCard,
  contents: PurseContents,
  request: ChangeRequest,
  open: Transaction | undefined,
): Plan {
  return request.operation === 'create'
    ? planCreate(card, contents, request, open)
    : planMove(card, contents, request);
}
