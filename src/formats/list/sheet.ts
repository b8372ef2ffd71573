// A list as CSV.
import { inSlices } from '../../base/in-slices';
import { readTable, type Table } from '../csv/read';
import type { IdFormat } from '../tag-id';
import { keyOf } from './columns';
import { layoutOf, MOST_ROWS_ABOVE, rateRows, type Layout } from './layout';
import { checkEntryCount } from './limits';
import { Reading } from './reading';
import { fieldReader, habitsOf, type Habits } from './row-fields';
import { parseListedUid } from './uid';

export interface Sheet extends Table, Layout, Habits {
  reading: Reading;
  /** By row number, where the UID could be read, though the row may have been rejected. */
  uids: (string | undefined)[];
}

export interface SheetOptions {
  idFormat?: IdFormat;
  /** Whether an earlier state of this file did, so that taking away its last x does not enable everyone. */
  usedTicks?: boolean;
}

export async function readSheet(text: string, options: SheetOptions = {}): Promise<Sheet> {
  const { idFormat = 'hex', usedTicks = false } = options;
  const table = await readTable(text, {
    rate: (rows) => rateRows(rows, idFormat),
    checkCount: (count) => checkEntryCount(count - MOST_ROWS_ABOVE),
  });
  const layout = layoutOf(table.rows, idFormat);
  const { columns, header, body } = layout;
  checkEntryCount(body.length);
  const habits = await habitsOf(layout, usedTicks);
  const hasWholeData = columns.some(({ role }) => role === 'data');
  const reading = new Reading(
    hasWholeData ? undefined : columns.filter(({ role }) => role === 'other').map(keyOf),
  );
  const fieldsIn = fieldReader(columns, habits);
  const uids: Sheet['uids'] = [];
  const uidAt = columns.findIndex(({ role }) => role === 'uid');
  await inSlices(body, (row) => {
    // Files that were joined repeat their header.
    if (header && row.cells[uidAt] === header.cells[uidAt] && row.cells.join() === header.cells.join())
      return;
    const readUid = (): string => parseListedUid(row.cells[uidAt], idFormat);
    uids[row.number] = reading.add(row.number, readUid, () => fieldsIn(row));
  });
  return { ...table, ...layout, ...habits, reading, uids };
}
