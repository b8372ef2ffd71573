// What the images of all families share.
import { range } from '../../base/bytes';
import { withoutGaps } from '../../base/objects';
import type { ChipId } from '../../tags/chip-facts';
import { CHIP_BY_ID, chipOf, type ChipRow } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import type { Layout, LockBit } from '../../tags/layout';
import type { TagFamily, TagType } from '../../tags/tag';
import { vicinityChipOf } from '../../tags/vicinity';
import type { Memory } from './blocks';

export type Identity = Pick<TagImage, 'uid' | 'atqa' | 'sak' | 'afi' | 'dsfid' | 'locked' | 'system'>;

/** A row that is its own memory map. That of an ISO 15693 tag depends on what the tag says. */
export type MappedRow = Extract<ChipRow, Layout>;

/** The first row of a type needs no name. */
export function chipFieldOf(type: TagType, id: ChipId | undefined): Pick<TagImage, 'chip'> {
  return id === undefined || chipOf({ type })?.id === id ? {} : { chip: id };
}

export function imageOf(
  { technology, type, id }: MappedRow,
  memory: Memory,
  identity: Identity = {},
): TagImage {
  return { technology, type, ...chipFieldOf(type, id), ...memory, ...withoutGaps(identity) };
}

export function vicinityImage(memory: Memory, identity: Identity = {}): TagImage {
  const type = identity.uid ? vicinityChipOf(identity.uid).type : 'unknown';
  return { technology: 'iso15693', type, ...memory, ...withoutGaps(identity) };
}

export function rowOf({ type, chip }: Pick<TagImage, 'type' | 'chip'>): MappedRow | undefined {
  const row = chip ? CHIP_BY_ID[chip] : chipOf({ type });
  return row && 'roleOf' in row ? row : undefined;
}

/** Of the chips that match no row, only ISO 15693 and Type 2 ones can be read. */
export function familyOfImage(image: TagImage): TagFamily | undefined {
  return chipOf({ type: image.type })?.family ?? (image.technology === 'iso15693' ? 'vicinity' : 'type2');
}

type MemoryMap = Layout & { lockBits?: readonly LockBit[] };

/** Whether every block and lock bit means the same on both. Their names may differ. */
export function haveSameMap(a: MemoryMap, b: MemoryMap): boolean {
  const describe = (map: MemoryMap): string =>
    JSON.stringify([
      map.blockSize,
      range(0, map.blockCount).map((block) => map.roleOf(block)),
      map.lockBits?.map(({ block, bit, first, count }) => [block, bit, first, count]),
    ]);
  return a.blockCount === b.blockCount && describe(a) === describe(b);
}

export function readingsOf({ alternatives = [], ...first }: TagImage): TagImage[] {
  return [first, ...alternatives];
}

/** The first reading, with the others as its alternatives. */
export function anyOf(readings: TagImage[]): TagImage {
  const [first, ...alternatives] = readings.flatMap(readingsOf);
  return alternatives.length > 0 ? { ...first, alternatives } : first;
}

export function asGuess(image: TagImage): TagImage {
  return anyOf(readingsOf(image).map((reading) => ({ ...reading, isGuess: true })));
}

/** For a file that fits all these rows. It proves its map only if they share one. */
export function anyRowOf<Row extends MappedRow>(rows: Row[], build: (row: Row) => TagImage): TagImage {
  const maps = rows.filter((row) => rows.find((earlier) => haveSameMap(earlier, row)) === row);
  return maps.length === 1 ? build(maps[0]) : asGuess(anyOf(maps.map(build)));
}

/** The codes that the reader gave, else those of the chip: other tools insist on both. */
export function selectCodesOf(image: TagImage): { atqa: number; sak: number } {
  const row = rowOf(image);
  const [atqa, sak] = row?.family === 'classic' ? [row.atqa, row.saks[0]] : [0x0044, 0];
  return { atqa: image.atqa ?? atqa | (image.uid?.length === 14 ? 0x0040 : 0), sak: image.sak ?? sak };
}
