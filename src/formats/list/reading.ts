// What a file says: its usable rows, and why the others are not.
import { hasCode } from '../../base/errors';
import { differences, entryOf, type Entry, type Fields } from './entry';

export interface Rejection {
  row: number;
  reason: string;
}

export interface ReadRow {
  row: number;
  /** Only those that the file gives. */
  fields: Fields;
  entry: Entry;
}

export class Reading {
  readonly usable = new Map<string, ReadRow>();
  private readonly rejections: Rejection[] = [];
  /** UIDs that no row may bring in any more, each with a row that is to blame. */
  private readonly doubted = new Map<string, number>();

  constructor(
    /** The properties of `data` that the file has columns for. Absent if it gives `data` as a whole. */
    readonly dataKeys?: readonly string[],
  ) {}

  get rejected(): Rejection[] {
    return this.rejections.toSorted((a, b) => a.row - b.row);
  }

  /** Takes one row, and gives its UID if that much could be read. */
  add(row: number, readUid: () => string, readFields: () => Fields): string | undefined {
    let uid: string | undefined;
    try {
      uid = readUid();
      const fields = readFields();
      this.accept({ row, fields, entry: entryOf(uid, fields) });
    } catch (error) {
      if (!hasCode(error, 'BAD_INPUT')) throw error;
      this.reject(row, error.message);
      if (uid !== undefined) this.doubt(uid, row);
    }
    return uid;
  }

  reject(row: number, reason: string): void {
    this.rejections.push({ row, reason });
  }

  private accept(read: ReadRow): void {
    const { row, entry } = read;
    const twin = this.usable.get(entry.uid);
    const differing = twin ? differences(twin.entry, entry) : [];
    const blamed = this.doubted.get(entry.uid);
    if (blamed !== undefined) this.rejectTwin(row, entry.uid, blamed);
    else if (!twin) this.usable.set(entry.uid, read);
    else if (differing.some((field) => field !== 'name' && field !== 'data')) {
      this.rejectTwin(row, entry.uid, twin.row);
      this.doubt(entry.uid, row);
    } else if (differing.length > 0) {
      const what = differing.join(' and ');
      this.reject(row, `The UID ${entry.uid} is a duplicate of row ${twin.row}, whose ${what} is used.`);
    }
  }

  /** Nobody can say which of two rows was meant, so neither counts. */
  private doubt(uid: string, row: number): void {
    const twin = this.usable.get(uid);
    if (twin) this.rejectTwin(twin.row, uid, row);
    this.usable.delete(uid);
    if (!this.doubted.has(uid)) this.doubted.set(uid, row);
  }

  private rejectTwin(row: number, uid: string, other: number): void {
    this.reject(row, `The UID ${uid} is listed twice with different rules: here and in row ${other}.`);
  }
}
