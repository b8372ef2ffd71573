import { setImmediate as nextTurn } from 'node:timers/promises';
import { csvFile, csvLine, uidCell, type Cell } from '../../formats/csv/write';
import type { Transaction } from './transaction';

const COLUMNS: Record<string, (transaction: Transaction) => Cell> = {
  number: ({ n }) => n,
  time: ({ time }) => time,
  reader: ({ reader }) => reader,
  uid: ({ uid }) => uidCell(uid),
  sector: ({ sector }) => sector,
  operation: ({ operation }) => operation,
  amount: ({ amount }) => amount,
  id: ({ id }) => id,
  outcome: ({ outcome }) => outcome ?? 'unknown',
  before: ({ before }) => before,
  after: ({ after, outcome }) => (outcome === 'made' ? after : undefined),
  open: ({ open }) => (open ? 'yes' : 'no'),
};
/** A long journal is written in slices, so that the tills go on meanwhile. */
const ROWS_A_TURN = 500;

export async function journalCsv(transactions: readonly Transaction[]): Promise<string> {
  const cells = Object.values(COLUMNS);
  const lines = [csvLine(Object.keys(COLUMNS))];
  for (const transaction of transactions)
    if (lines.push(csvLine(cells.map((cell) => cell(transaction)))) % ROWS_A_TURN === 0) await nextTurn();
  return csvFile(lines);
}
