// What an import would do to a list.
import { messageOf } from '../base/errors';
import { inSlices } from '../base/in-slices';
import { differences, entryOf, type Entry } from '../formats/list/entry';
import type { Reading, ReadRow, Rejection } from '../formats/list/reading';

export interface ImportPlan {
  added: Entry[];
  changed: Entry[];
  removed: Entry[];
  unchanged: number;
  rejected: Rejection[];
}

/** What the file has no column for stays, so that a file of names takes no rule away. */
function merged({ entry, fields }: ReadRow, earlier: Entry, dataKeys?: readonly string[]): Entry {
  if (!dataKeys) return entryOf(entry.uid, fields, earlier);
  const others = Object.entries(earlier.data).filter(([key]) => !dataKeys.includes(key));
  return entryOf(entry.uid, { ...fields, data: { ...Object.fromEntries(others), ...entry.data } }, earlier);
}

export async function planImport(
  entries: ReadonlyMap<string, Entry>,
  { usable, rejected, dataKeys }: Reading,
  replace: boolean,
): Promise<ImportPlan> {
  const plan: ImportPlan = { added: [], changed: [], removed: [], unchanged: 0, rejected };
  await inSlices(usable.values(), (read) => {
    const earlier = entries.get(read.entry.uid);
    if (!earlier) return plan.added.push(read.entry);
    try {
      const entry = replace ? read.entry : merged(read, earlier, dataKeys);
      if (differences(earlier, entry).length > 0) plan.changed.push(entry);
      else plan.unchanged++;
    } catch (error) {
      rejected.push({ row: read.row, reason: messageOf(error) });
    }
  });
  // A file with no usable row is far more likely the wrong file than an order to lock everyone out.
  if (replace && usable.size > 0)
    await inSlices(entries.values(), (entry) => usable.has(entry.uid) || plan.removed.push(entry));
  rejected.sort((a, b) => a.row - b.row);
  return plan;
}
