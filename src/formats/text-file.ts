// Text files as editors and Read File nodes hand them over.
import { badInput } from '../base/errors';

export const MAX_FILE_SIZE = 1024 * 1024;

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

export function checkFileSize(size: number, name: string): void {
  if (size > MAX_FILE_SIZE) throw badInput(`The ${name} is too large: the limit is 1 MB.`);
}

/** A last odd byte is dropped. */
export function decodeUtf16(bytes: Buffer, bigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (bigEndian ? units.swap16() : units).toString('utf16le');
}

/** UTF-16 is known by its byte-order mark, or by the zeros in its first two characters. */
export function decodeText(bytes: Buffer): string {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return decodeUtf16(bytes, false);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return decodeUtf16(bytes, true);
  return bytes.toString('utf8');
}

/**
 * Drops invisible marks, the end-of-file byte of DOS, and what is left of a byte-order mark and of
 * UTF-16 when a file was read in the wrong encoding.
 */
export function cleanText(text: string): string {
  const body = text.replace(/^(\uFFFD\uFFFD|\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)/, '');
  const misreadUtf16 = /^([^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(body);
  const clean = (misreadUtf16 ? body.replaceAll('\0', '') : body).replace(/[\uFEFF\u200B]/g, '');
  return clean.endsWith('\x1A') ? clean.slice(0, -1) : clean;
}

/** Text may have a stray control code, or a comment in a legacy code page. Memory has far more of either. */
export function isText(text: string): boolean {
  const countOf = (pattern: RegExp): number => text.length - text.replace(pattern, '').length;
  return countOf(/[^\t-\r -\uFFFF]/g) <= text.length / 100 && countOf(/\uFFFD/g) <= text.length / 10;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** The lines that hold more than spaces and a comment, without either. Pasted code fences count as comments. */
export function contentLines(text: string): Line[] {
  const lines: Line[] = [];
  splitLines(text).forEach((line, index) => {
    const comment = line.search(/#|\/\/|^```/);
    const content = (comment < 0 ? line : line.slice(0, comment)).trim();
    if (content !== '') lines.push({ number: index + 1, text: content });
  });
  return lines;
}
