import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';

const PLAIN_NAME = /^[a-z0-9][a-z0-9.-]{0,63}$/;

/**
 * Any text as part of a file name. Different texts stay different, also on a disk that ignores case: one that is
 * not plain gets an underscore, which no plain one has, and a digest.
 */
export function fileNameOf(text: string): string {
  if (PLAIN_NAME.test(text)) return text;
  const readable = text.toLowerCase().replace(/[^a-z0-9]+/g, '-');
  return `${readable.slice(0, 40)}_${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
}

/** Where a file of this package lies. */
export function storePath(userDir: string, fileName: string): string {
  return join(resolve(userDir), 'stronglink', fileName);
}
