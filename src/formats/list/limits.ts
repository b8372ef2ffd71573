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
