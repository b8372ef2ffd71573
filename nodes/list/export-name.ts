import type { ListFormat } from '../../src/formats/list/limits';

/** The list's name, without anything that could lead out of a folder. */
export function exportName(listName: string | undefined, format: ListFormat): string {
  const words = String(listName ?? '').match(/[\p{L}\p{N}]+/gu) ?? ['tags'];
  return `${[...words.join('-')].slice(0, 60).join('')}.${format}`;
}
