// What a card tells of a transaction that was cut short.
import { createHash } from 'node:crypto';
import { fundsOf, isBlank, type PurseContents } from '../../formats/purse';
import type { CreateClues, MoveClues, Transaction, Verdict } from './transaction';

export function digestOf(...blocks: Buffer[]): string {
  return createHash('sha256').update(Buffer.concat(blocks)).digest('hex').slice(0, 16);
}

/** A balance can come back to an earlier value only through a credit, so a credit leaves a new mark. */
export function markAfterCredit(marks: readonly number[]): number {
  const next = (marks[0] + 1) % 256;
  return marks.includes(next) ? (next + 1) % 256 : next;
}

function judgeMove(
  { operation, before, after }: Transaction,
  { marks, stopped }: MoveClues,
  contents: PurseContents,
): Verdict {
  const funds = fundsOf(contents);
  if (!funds) return 'unknown';
  const hasOldMark = marks.includes(funds.mark);
  if (funds.value === before && hasOldMark) return 'not-made';
  const hasOwnMark = operation === 'credit' ? funds.mark === markAfterCredit(marks) : hasOldMark;
  // Another till that took the same amount has also brought the backup up to date.
  const hasOwnBackup = !stopped || contents.backup?.value === before;
  return funds.value === after && hasOwnMark && hasOwnBackup ? 'made' : 'unknown';
}

function judgeCreate({ serial, replaces }: CreateClues, { label, blocks }: PurseContents): Verdict {
  if (!label?.isReady || digestOf(blocks[2]) === replaces) return 'not-made';
  return label.serial === serial ? 'made' : 'unknown';
}

export function judge(transaction: Transaction, contents: PurseContents): Verdict {
  const { open, outcome = 'unknown' } = transaction;
  if (!open) return outcome;
  return 'serial' in open ? judgeCreate(open, contents) : judgeMove(transaction, open, contents);
}

/** Blank, or the remains of a create. Those name themselves, unless the label itself was torn. */
export function isFree(contents: PurseContents, { open }: Partial<Transaction> = {}): boolean {
  const { label, blocks } = contents;
  if (label) return !label.isReady;
  if (isBlank(contents)) return true;
  if (!open || !('serial' in open)) return false;
  return open.values.includes(digestOf(blocks[0], blocks[1])) && digestOf(blocks[2]) !== open.replaces;
}
