// The fields of a JSON dump, checked as they are taken. Names are compared in any case.
import { badInput } from '../../base/errors';
import { integer, isMissing, isPlainObject, oneOf } from '../../base/parse-values';
import { CHIPS, chipOf, type ChipRow } from '../../tags/chips';
import { KNOWN_TAG_TYPES, type TagType } from '../../tags/tag';
import { badDump, MAX_BLOCK_SIZE, MAX_BLOCKS, parseCells, parseField, type Blocks } from './blocks';

export const JSON_VERSION = 1;

export function member(object: unknown, name: string): unknown {
  if (!isPlainObject(object)) return undefined;
  return Object.entries(object).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

export function cardField(file: unknown, name: string, ...lengths: number[]): Buffer | undefined {
  const value = member(member(file, 'Card'), name);
  return isMissing(value) ? undefined : parseField(value, `Card.${name}`, ...lengths);
}

/** Zeros that we wrote for Proxmark's sake are unknown again. Bytes that someone has filled in since are kept. */
function forgetListed(file: unknown, blocks: Blocks): void {
  const runs = member(member(file, 'StrongLink'), 'Unknown') ?? [];
  if (!Array.isArray(runs)) throw badDump('StrongLink.Unknown', 'is not a list');
  for (const run of runs) {
    const field = (name: string, most: number): number =>
      integer(0, most)(member(run, name), `StrongLink.Unknown[].${name}`);
    const [cells, offset] = [blocks[field('block', MAX_BLOCKS)], field('offset', MAX_BLOCK_SIZE)];
    const end = offset + field('length', MAX_BLOCK_SIZE);
    if (cells?.slice(offset, end).every((cell) => cell === 0)) cells.fill(undefined, offset, end);
  }
}

export function listedBlocks(file: unknown, blockSize: number): Blocks {
  const listed = member(file, 'blocks');
  const entries = typeof listed === 'object' && listed !== null ? Object.entries(listed) : [];
  if (entries.length === 0) throw badInput('The dump has no "blocks".');
  const blocks: Blocks = [];
  for (const [number, hex] of entries) {
    if (!/^(0|[1-9]\d*)$/.test(number) || Number(number) >= MAX_BLOCKS) {
      throw badDump('"blocks"', `has an entry whose name is not a number from 0 to ${MAX_BLOCKS - 1}`);
    }
    blocks[Number(number)] = parseCells(hex, `Block ${number}`, blockSize);
  }
  forgetListed(file, blocks);
  return blocks;
}

export function checkCount(blocks: Blocks, count: number): Blocks {
  if (blocks.length <= count) return blocks;
  throw badDump(`Block ${blocks.length - 1}`, `is past the end of a tag of ${count} blocks`);
}

/** The row that one of our files names: `unknown` if its tag matched none, and undefined for another tool's file. */
export function statedChip(file: unknown): ChipRow | 'unknown' | undefined {
  const ours = member(file, 'StrongLink');
  if (ours === undefined) return undefined;
  const version = integer(1, Number.MAX_SAFE_INTEGER)(member(ours, 'Version'), 'StrongLink.Version');
  if (version > JSON_VERSION) {
    throw badInput(
      `The dump has format version ${version}, and this release reads up to version ${JSON_VERSION}. ` +
        'Update node-red-contrib-stronglink.',
    );
  }
  const type = oneOf<TagType>([...KNOWN_TAG_TYPES, 'unknown'])(member(ours, 'Type'), 'StrongLink.Type');
  const id = member(ours, 'Chip');
  if (isMissing(id)) return chipOf({ type }) ?? 'unknown';
  const rows = CHIPS.filter((row) => row.type === type);
  const chosen = oneOf(rows.map((row) => row.id))(id, 'StrongLink.Chip');
  return rows.find((row) => row.id === chosen);
}
