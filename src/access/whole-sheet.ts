// Whether a list's file can be believed.
import { badInput } from '../base/errors';
import { inSlices } from '../base/in-slices';
import { differences, type Entry } from '../formats/list/entry';
import type { Sheet } from '../formats/list/sheet';
import type { Edit } from '../formats/list/sheet-edit';

/** A row that was cut short has lost its last rules. It can only be the last, and has no line break. */
function endsInMidRow({ text, rows, header, body, columns }: Sheet, earlier: string): boolean {
  const last = rows[rows.length - 1];
  if (text[last.end - 1] === '\n') return false;
  const width = header?.cells.length ?? columns.length;
  const isOnlyShortOne = body.findIndex(({ cells }) => cells.length < width) === body.length - 1;
  if (body.length > 0 && isOnlyShortOne) return true;
  const line = `\n${text.slice(last.start)}`;
  const lines = `\n${earlier}\n`;
  // Some programs never end with a line break, and there a shorter last row is an ordinary edit.
  const wasLast = !earlier.endsWith('\n') && lines.startsWith(line, earlier.lastIndexOf('\n') + 1);
  return lines.includes(line) && !lines.includes(`${line}\n`) && !wasLast;
}

/** `earlier` is the text of the last good file. A header with no rows below it is a list with nobody on it. */
export function checkIsWhole(sheet: Sheet, earlier = ''): void {
  const { rows, body, reading } = sheet;
  if (rows.length === 0) throw badInput('It is empty.');
  if (endsInMidRow(sheet, earlier))
    throw badInput('Its last row seems to be cut off. If it is whole, end it with a line break.');
  if (body.length > 0 && reading.usable.size === 0)
    throw badInput(`None of its ${body.length} rows can be used.`);
}

/** Refuses an edit after which the file would say anything but what was asked for. */
export async function checkEdited(
  sheet: Sheet,
  edit: Edit,
  before: ReadonlyMap<string, Entry>,
): Promise<void> {
  const { usable, rejected } = sheet.reading;
  const asked = new Set([...edit.remove, ...edit.set.map(({ uid }) => uid)]);
  const refuse = (uid: string): never => {
    const why = rejected.find(({ row }) => sheet.uids[row] === uid);
    const cause = why
      ? `Row ${why.row} would be rejected. ${why.reason}`
      : `The row of ${uid} would change its meaning.`;
    throw badInput(`The list's file is left as it is. ${cause} Correct the file first.`);
  };
  await inSlices(edit.set, ({ uid }) => usable.has(uid) || refuse(uid));
  await inSlices(before.values(), (entry) => {
    const after = usable.get(entry.uid)?.entry;
    if (!asked.has(entry.uid) && (!after || differences(entry, after).length > 0)) refuse(entry.uid);
  });
}
