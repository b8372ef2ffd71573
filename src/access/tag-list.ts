// A list's entries, and the changes to them, which are made one at a time.
import { randomUUID } from 'node:crypto';
import { badInput } from '../base/errors';
import { inSlices } from '../base/in-slices';
import type { Turns } from '../base/turns';
import { differences, entryOf, type Entry, type Fields } from '../formats/list/entry';
import { checkEntryCount, checkListSize } from '../formats/list/limits';
import type { Reading, Rejection } from '../formats/list/reading';
import type { Edit } from '../formats/list/sheet-edit';
import { planImport, type ImportPlan } from './import-plan';
import type { Source, Trouble } from './source';

/** About the bytes that it takes in a CSV file. */
function sizeOf(entry: Entry | undefined): number {
  if (!entry) return 0;
  const { uid, name, groups, validFrom, validUntil, hours, data } = entry;
  const values = Object.values(data).map((value) =>
    typeof value === 'string' ? value : JSON.stringify(value),
  );
  return Buffer.byteLength([uid, name, ...groups, validFrom, validUntil, hours, ...values].join(''));
}

export class TagList {
  /** Differs after every change, also across restarts. */
  revision = randomUUID();
  private size: number | undefined;

  constructor(
    private readonly source: Source,
    private readonly turns: Turns,
    private readonly onChange: () => void,
  ) {}

  get entries(): ReadonlyMap<string, Entry> {
    return this.source.entries;
  }

  get changedAt(): number {
    return this.source.changedAt;
  }

  get trouble(): Trouble | undefined {
    return this.source.trouble;
  }

  /** The rows of its file that are not in force. */
  get rejected(): readonly Rejection[] {
    return this.source.rejected ?? [];
  }

  /** As they are after the changes that were asked for before. */
  all(): Promise<Entry[]> {
    return this.turns.take(() => Promise.resolve([...this.entries.values()]));
  }

  /** Takes in what others have changed. */
  refresh(): Promise<void> {
    return this.inTurn(() => Promise.resolve());
  }

  /** `isNew` is what the caller has seen. Part of an entry that has gone meanwhile would bring it back without its rules. */
  set(uid: string, fields: Fields, isNew?: boolean): Promise<Entry> {
    return this.inTurn(async () => {
      const earlier = this.entries.get(uid);
      if (earlier && isNew) throw badInput(`${uid} is on the list already.`);
      if (!earlier && isNew === false) throw badInput(`${uid} is no longer on the list.`);
      const entry = entryOf(uid, fields, earlier);
      if (!earlier || differences(earlier, entry).length > 0) await this.commit({ set: [entry], remove: [] });
      return this.entries.get(uid) ?? entry;
    });
  }

  /** Whether it was there. */
  remove(uid: string): Promise<boolean> {
    return this.inTurn(async () => {
      const isListed = this.entries.has(uid);
      if (isListed) await this.commit({ set: [], remove: [uid] });
      return isListed;
    });
  }

  preview(reading: Reading, replace: boolean): Promise<ImportPlan & { revision: string }> {
    return this.inTurn(async () => ({
      ...(await planImport(this.entries, reading, replace)),
      revision: this.revision,
    }));
  }

  /** `read` runs in this change's turn, so that no later one overtakes it. `revision` is that of a preview. */
  import(read: () => Promise<Reading>, replace: boolean, revision?: string): Promise<ImportPlan> {
    return this.inTurn(async () => {
      if (revision !== undefined && revision !== this.revision)
        throw badInput('The list has changed since the preview, so nothing was imported. Look at it again.');
      const plan = await planImport(this.entries, await read(), replace);
      const [set, remove] = [[...plan.changed, ...plan.added], plan.removed.map(({ uid }) => uid)];
      if (set.length + remove.length > 0) await this.commit({ set, remove, dropsRejected: replace });
      return plan;
    });
  }

  trustClock(): Promise<void> {
    return this.inTurn(() => this.source.trustClock());
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.turns.take(async () => {
      const before = this.entries;
      await this.source.refresh?.();
      if (this.entries !== before) Object.assign(this, { revision: randomUUID(), size: undefined });
      return task().finally(this.onChange);
    });
  }

  private async measure(): Promise<number> {
    let size = 0;
    await inSlices(this.entries.values(), (entry) => (size += sizeOf(entry)));
    return size;
  }

  private async commit(edit: Edit): Promise<void> {
    const { entries } = this;
    let size = (this.size ??= await this.measure());
    let count = entries.size - edit.remove.length;
    await inSlices(edit.remove, (uid) => (size -= sizeOf(entries.get(uid))));
    await inSlices(edit.set, (entry) => {
      size += sizeOf(entry) - sizeOf(entries.get(entry.uid));
      if (!entries.has(entry.uid)) count++;
    });
    checkEntryCount(count);
    if (size > this.size) checkListSize(size);
    await this.source.commit(edit);
    Object.assign(this, { revision: randomUUID(), size });
  }
}
