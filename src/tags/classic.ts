// Mifare Classic: sectors, well-known keys and value blocks.
import { fromHex } from '../base/bytes';
import { factsOf, type ChipFacts } from './chip-facts';
import type { Layout } from './layout';
import { CLASSIC_ROWS } from './rows/cards';
import type { ClassicRow } from './rows/row';

export type ClassicType = keyof typeof CLASSIC_ROWS;
export type ClassicChip = ClassicRow & ChipFacts<'classic'> & Layout & { type: ClassicType };

export const CLASSIC_BLOCKS = Object.fromEntries(
  Object.entries(CLASSIC_ROWS).map(([type, { blocks }]) => [type, blocks]),
) as Record<ClassicType, number>;

/** Smallest first. */
export const CLASSIC_TABLE = factsOf<ClassicRow, 'classic'>(CLASSIC_ROWS, () => 'classic').map(
  (row): ClassicChip => ({
    ...row,
    ...classicLayout(row.type as ClassicType),
    type: row.type as ClassicType,
  }),
);

export const KEY_TYPES = ['A', 'B'] as const;
export type KeyType = (typeof KEY_TYPES)[number];

export interface SectorKey {
  type: KeyType;
  bytes: Buffer;
}

export const FACTORY_KEY = fromHex('FFFFFFFFFFFF');
export const MAD_KEY = fromHex('A0A1A2A3A4A5');
export const NDEF_KEY = fromHex('D3F7D3F7D3F7');

export function isClassicType(type: string): type is ClassicType {
  return Object.hasOwn(CLASSIC_BLOCKS, type);
}

export function sectorOf(block: number): number {
  return block < 128 ? block >> 2 : 32 + ((block - 128) >> 4);
}

export function firstBlockOf(sector: number): number {
  return sector < 32 ? sector * 4 : 128 + (sector - 32) * 16;
}

export function trailerOf(sector: number): number {
  return firstBlockOf(sector + 1) - 1;
}

export function isTrailer(block: number): boolean {
  return block === trailerOf(sectorOf(block));
}

export function classicLayout(type: ClassicType): Layout {
  return {
    type,
    blockSize: 16,
    blockCount: CLASSIC_BLOCKS[type],
    roleOf: (block) => (block === 0 ? 'manufacturer' : isTrailer(block) ? 'trailer' : 'data'),
  };
}

export const MIN_VALUE = -0x80000000;
export const MAX_VALUE = 0x7fffffff;

export function encodeValueBlock(value: number, address: number): Buffer {
  const block = Buffer.alloc(16);
  block.writeInt32LE(value, 0);
  block.writeInt32LE(~value, 4);
  block.writeInt32LE(value, 8);
  block.set([address, ~address, address, ~address], 12);
  return block;
}

/** Undefined unless the block has the format of a value block. */
export function decodeValueBlock(block: Buffer): number | undefined {
  const value = block.readInt32LE(0);
  return block.equals(encodeValueBlock(value, block[12])) ? value : undefined;
}
