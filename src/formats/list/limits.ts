import { badInput } from '../../base/errors';

export const LIST_FORMATS = ['csv', 'json'] as const;
export type ListFormat = (typeof LIST_FORMATS)[number];

export const MAX_ENTRIES = 100_000;
export const MAX_LIST_SIZE = 20 * 1024 * 1024;

export function checkEntryCount(count: number): void {
  if (count > MAX_ENTRIES) throw badInput('The list is too long: the limit is 100,000 entries.');
}

export function checkListSize(bytes: number): void {
  if (bytes > MAX_LIST_SIZE) throw badInput('The list is too large: the limit is 20 MB.');
}

/** An export spells a list out, so it can be larger than the file that the list came from. */
export const MAX_EXPORT_SIZE = 3 * MAX_LIST_SIZE;
const EXPORT_START =
  /^(\uFEFFuid,name,enabled,groups,validFrom,validUntil,hours|\uFEFF?\{"format":"stronglink-list")/;

/** `start` is the file, or its first part. */
export function checkImportSize(bytes: number, start: Buffer | string): void {
  const text = typeof start === 'string' ? start.slice(0, 100) : start.toString('utf8', 0, 100);
  if (bytes > MAX_EXPORT_SIZE || !EXPORT_START.test(text)) checkListSize(bytes);
}
