// What the dump formats share: blocks as hex, in which a byte may be unknown.
import { hexNumber, range } from '../../base/bytes';
import { badInput, type StrongLinkError } from '../../base/errors';
import type { TagImage } from '../../tags/image';

/** A block's bytes. An unknown one is undefined. */
export type Cells = (number | undefined)[];

/** Blocks by number. One that is absent is unknown. */
export type Blocks = (Cells | undefined)[];

export type Memory = Pick<TagImage, 'blockSize' | 'data' | 'known'>;

/** A run of unknown bytes within one block. */
export interface UnknownBytes {
  block: number;
  offset: number;
  length: number;
}

export interface DumpContent {
  content: string | Buffer;
  /** The unknown bytes that the file shows as zeros, because its format cannot mark them. */
  unknown: UnknownBytes[];
}

export const MAX_BLOCKS = 2048;
export const MAX_BLOCK_SIZE = 32;

/** Where in a file something stands: a line number, or the name of a field. */
export type Place = number | string;

/** Never repeats the file's content, which holds keys. */
export function badDump(place: Place, problem: string): StrongLinkError {
  return typeof place === 'number'
    ? badInput(`Line ${place} of the dump ${problem}.`, { line: place })
    : badInput(`${place} in the dump ${problem}.`);
}

/** `--` and `??` stand for an unknown byte. */
export function parseCells(text: unknown, place: Place, length?: number): Cells {
  const digits = typeof text === 'string' ? text.replace(/0x|[\s:]/gi, '') : undefined;
  if (digits === undefined || /[^0-9a-f?-]/i.test(digits)) throw badDump(place, 'is not hex');
  if (length !== undefined && digits.length !== 2 * length) {
    throw badDump(place, `has ${digits.length} hex digits where ${2 * length} are needed`);
  }
  return (digits.match(/..?/g) ?? []).map((pair) => {
    if (pair === '--' || pair === '??') return undefined;
    if (!/^[0-9a-f]{2}$/i.test(pair)) throw badDump(place, 'has half a byte: a byte takes two hex digits');
    return parseInt(pair, 16);
  });
}

/** For a field that must be known in full. */
export function parseField(text: unknown, place: Place, ...lengths: number[]): Buffer {
  const cells = parseCells(text, place);
  if (cells.includes(undefined)) throw badDump(place, 'is not hex');
  if (lengths.length > 0 && !lengths.includes(cells.length)) {
    throw badDump(place, `has ${cells.length} bytes where ${lengths.join(' or ')} are needed`);
  }
  return Buffer.from(cells as number[]);
}

export function splitCells(cells: Cells, size: number): Cells[] {
  return range(0, Math.floor(cells.length / size)).map((n) => cells.slice(n * size, (n + 1) * size));
}

export function memoryOfCells(cells: Cells, blockSize: number): Memory {
  return {
    blockSize,
    data: Buffer.from(cells.map((cell) => cell ?? 0)),
    known: cells.map((cell) => cell !== undefined),
  };
}

export function memoryOfBlocks(blocks: Blocks, blockSize: number, blockCount: number): Memory {
  const cells = range(0, blockCount).flatMap((block) => range(0, blockSize).map((at) => blocks[block]?.[at]));
  return memoryOfCells(cells, blockSize);
}

export function blockCountOf({ data, blockSize }: Memory): number {
  return data.length / blockSize;
}

/** Undefined unless every byte of it is known. */
export function knownBytes({ data, known }: Memory, start: number, length: number): Buffer | undefined {
  const whole = start + length <= data.length && known.slice(start, start + length).every(Boolean);
  return whole ? data.subarray(start, start + length) : undefined;
}

export function knownBlock(memory: Memory, block: number): Buffer | undefined {
  return knownBytes(memory, block * memory.blockSize, memory.blockSize);
}

/** Every block as hex, with `mark` for each unknown byte. */
export function hexBlocks(memory: Memory, mark: string, separator = ''): string[] {
  const { data, known, blockSize } = memory;
  return range(0, blockCountOf(memory)).map((block) =>
    range(block * blockSize, blockSize)
      .map((at) => (known[at] ? hexNumber(data[at]) : mark))
      .join(separator),
  );
}

export function unknownBytesOf({ known, blockSize }: Memory): UnknownBytes[] {
  const runs: UnknownBytes[] = [];
  known.forEach((isKnown, at) => {
    if (isKnown) return;
    const offset = at % blockSize;
    if (offset > 0 && !known[at - 1]) runs[runs.length - 1].length++;
    else runs.push({ block: Math.floor(at / blockSize), offset, length: 1 });
  });
  return runs;
}

export function textOf(lines: string[]): string {
  return `${lines.join('\n')}\n`;
}
