// A journal's text: on each line a checksum, a space and JSON. The first line states the format.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';

const CHECKSUM_LENGTH = 8;
const NEWLINE = 0x0a;
/** Long journals are worked through in slices, so that polls go on meanwhile. */
const LINES_A_TURN = 1000;

function checksumOf(json: string): string {
  return createHash('sha256').update(json).digest('hex').slice(0, CHECKSUM_LENGTH);
}

export function lineOf(entry: unknown): string {
  const json = JSON.stringify(entry);
  return `${checksumOf(json)} ${json}\n`;
}

export async function textOf(entries: readonly unknown[]): Promise<Buffer> {
  const slices: Buffer[] = [];
  for (let at = 0; at < entries.length; at += LINES_A_TURN) {
    if (at > 0) await nextTurn();
    const lines = entries.slice(at, at + LINES_A_TURN).map(lineOf);
    slices.push(Buffer.from(lines.join('')));
  }
  return Buffer.concat(slices);
}

function entryOf(line: string): unknown {
  // A copy by way of Windows may have gained a carriage return.
  const json = line.slice(CHECKSUM_LENGTH + 1).trimEnd();
  try {
    return line.startsWith(`${checksumOf(json)} `) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

export interface JournalText {
  /** Of each line but a torn last one; undefined for a damaged line. */
  lines: unknown[];
  /** The bytes of those lines. */
  size: number;
}

export async function parseJournal(content: Buffer): Promise<JournalText> {
  const lines: unknown[] = [];
  let size = 0;
  for (let end = content.indexOf(NEWLINE); end >= 0; end = content.indexOf(NEWLINE, size)) {
    const entry = entryOf(content.toString('utf8', size, end));
    if (entry === undefined && end === content.length - 1) break;
    size = end + 1;
    if (lines.push(entry) % LINES_A_TURN === 0) await nextTurn();
  }
  return { lines, size };
}
