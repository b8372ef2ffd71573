import type { Entry } from '../formats/list/entry';
import type { Rejection } from '../formats/list/reading';
import type { Edit } from '../formats/list/sheet-edit';

/** Something that a list works in spite of. The message holds no name from it. */
export interface Trouble {
  kind: 'file-missing' | 'file-broken' | 'rows-rejected' | 'not-saved' | 'log-failing';
  message: string;
}

/** Where a list's entries are kept. Its owner makes one call at a time. */
export interface Source {
  /** Entries are replaced, never altered. */
  readonly entries: ReadonlyMap<string, Entry>;
  /** The time of the last change. A change made by a clock that is behind does not put it back. */
  readonly changedAt: number;
  readonly trouble?: Trouble;
  readonly rejected?: readonly Rejection[];
  /** Takes in what others have changed. */
  refresh?(): Promise<void>;
  /** All of it or nothing. It is in force, and would survive a power cut, when this resolves. */
  commit(edit: Edit): Promise<void>;
  /** Puts `changedAt` back to now, after a clock that was ahead. */
  trustClock(): Promise<void>;
}
