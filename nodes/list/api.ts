// What the lists' admin routes carry. Shared by the runtime and the page.
import type { UnknownTag } from '../../src/access/gate';
import type { Entry, FieldName } from '../../src/formats/list/entry';
import type { Rejection } from '../../src/formats/list/reading';

/** Bytes of a file in one request, which stays well below Node-RED's usual limit of 5 MB. */
export const UPLOAD_PART = 512 * 1024;
/** Entries in one answer. A whole list of 100,000 would hold up the readers while it is turned into JSON. */
export const ENTRIES_PART = 2000;
/** A preview, and a list's state, name no more than this many of a kind. */
export const MOST_SHOWN = 100;

export interface ListSummary {
  id: string;
  name: string;
}

export interface Some<T> {
  count: number;
  first: T[];
}

export interface ListState {
  revision: string;
  count: number;
  timezone: string;
  file?: string;
  problem?: string;
  /** Set while the clock is behind the list's last change. */
  clock?: { now: number; changedAt: number };
  rejected: Some<Rejection>;
  unknown: UnknownTag[];
}

/** One part of them. */
export interface ListEntries {
  revision: string;
  count: number;
  entries: Entry[];
}

export interface Previewed {
  uid: string;
  name: string;
  /** Of a changed entry. */
  fields?: FieldName[];
  isRandom: boolean;
}

export interface Preview {
  revision: string;
  added: Some<Previewed>;
  changed: Some<Previewed>;
  removed: Some<Previewed>;
  rejected: Some<Rejection>;
  unchanged: number;
}

/** By UID. A tag that is on no list is absent. */
export type TagNames = Record<string, { list: string; name: string }[]>;
