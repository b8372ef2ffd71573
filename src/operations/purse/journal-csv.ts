import { inSlices } from '../../base/in-slices';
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

export async function journalCsv(transactions: readonly Transaction[]): Promise<string> {
  const cells = Object.values(COLUMNS);
  const lines = [csvLine(Object.keys(COLUMNS))];
  await inSlices(transactions, (transaction) => lines.push(csvLine(cells.map((cell) => cell(transaction)))));
  return csvFile(lines);
}
