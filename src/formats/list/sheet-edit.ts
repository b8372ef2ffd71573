// Changes a CSV file that belongs to someone else: only the cells that must change do.
import { inSlices } from '../../base/in-slices';
import type { Row } from '../csv/read';
import { guarded, joinCells } from '../csv/write';
import { ColumnWriter } from './columns';
import { ordersOf } from './dates';
import { entryOf, type Entry } from './entry';
import { cellAt } from './layout';
import type { Sheet } from './sheet';

export interface Edit {
  set: readonly Entry[];
  remove: readonly string[];
  /** Whether the file's rejected rows go too. */
  dropsRejected?: boolean;
}

/** The text of the sheet after the edit, with its own separator and line breaks. */
export async function editSheet(sheet: Sheet, edit: Edit): Promise<string> {
  const { text, separator, header, body, reading, uids } = sheet;
  const writer = new ColumnWriter([...sheet.columns], sheet.usesTicks);
  await inSlices(edit.set, (entry) => writer.makeRoomFor(entry));
  const { columns } = writer;
  const isWider = columns.length > sheet.columns.length;
  const wanted = new Map(edit.set.map((entry) => [entry.uid, entry]));
  const missing = new Map(wanted);
  const removed = new Set(edit.remove);
  const lineOf = (cells: string[]): string => `${joinCells(cells, separator)}\n`;
  const lineAt = ({ start, end }: Pick<Row, 'start' | 'end'>): string =>
    text.slice(start, end) + (text[end - 1] === '\n' ? '' : '\n');

  function cellsOf(row: Row, before: Entry, after: Entry): string[] {
    return columns.map((column, at) => {
      const cell = writer.cellOf(column, after);
      // The row that tells day from month may be going, so no date is left that depends on it.
      const isUnclear =
        column.role.startsWith('valid') && ordersOf(cellAt(row, at)).length > 1 && cell !== '';
      const isNew = at >= sheet.columns.length;
      return isNew || isUnclear || cell !== writer.cellOf(column, before) ? cell : (row.cells[at] ?? '');
    });
  }

  /** Undefined for a row that stays as it is. */
  function edited(row: Row): string | undefined {
    const uid = uids[row.number];
    const known = uid === undefined ? undefined : reading.usable.get(uid)?.entry;
    if ((uid !== undefined && removed.has(uid)) || (!known && edit.dropsRejected)) return '';
    const after = uid === undefined ? undefined : (wanted.get(uid) ?? known);
    if (!after || (after === known && !isWider && !sheet.order)) return undefined;
    missing.delete(after.uid);
    const cells = cellsOf(row, known ?? entryOf(after.uid, {}), after);
    const isSame = !isWider && cells.every((cell, at) => cell === (row.cells[at] ?? ''));
    return isSame ? undefined : lineOf([...cells, ...row.cells.slice(sheet.columns.length)]);
  }

  // A file without a header gets one, since a new cell could change what its columns seem to be.
  const top = header ?? body.at(0);
  const titles = columns.map(
    ({ title }, at) => (at < sheet.columns.length && header?.cells[at]) || guarded(title),
  );
  const parts = [text.slice(0, top?.start)];
  parts.push(header && !isWider ? lineAt(header) : lineOf(titles));
  let offset = header?.end ?? top?.start ?? text.length;
  await inSlices(body, (row) => {
    const line = edited(row);
    // Rows that stay are taken over in long runs, which are quick to join.
    if (line === undefined) return;
    parts.push(text.slice(offset, row.start), line);
    offset = row.end;
  });
  const end = body.at(-1)?.end ?? offset;
  if (offset < end) parts.push(lineAt({ start: offset, end }));
  await inSlices(missing.values(), (entry) => {
    parts.push(lineOf(columns.map((column) => writer.cellOf(column, entry))));
  });
  const result = parts.join('');
  return sheet.lineBreak === '\n' ? result : result.replaceAll('\n', sheet.lineBreak);
}
