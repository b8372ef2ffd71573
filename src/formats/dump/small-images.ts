// Images of the small chips. Other tools put the system block of an ST tag after its last block.
import { reversed, toHex } from '../../base/bytes';
import type { TagImage } from '../../tags/image';
import { SMALL_TABLE, stChipOf, type SmallChip } from '../../tags/small-chips';
import { hexBlocks, knownBytes, memoryOfBlocks, splitCells, type Blocks, type Cells } from './blocks';
import { anyRowOf, imageOf, rowOf, type Identity } from './images';

const ST_UID_START = 'D002';

export function hasBlockCount({ blockCount, systemBlock }: SmallChip, count: number): boolean {
  return count === blockCount || (systemBlock !== undefined && count === blockCount + 1);
}

export function smallImage(chip: SmallChip, blocks: Blocks, identity: Identity = {}): TagImage {
  const { blockSize, blockCount } = chip;
  const system = knownBytes(memoryOfBlocks(blocks.slice(blockCount), blockSize, 1), 0, blockSize);
  return imageOf(chip, memoryOfBlocks(blocks, blockSize, blockCount), { system, ...identity });
}

/** An ST tag without a system block starts with its UID, which names its chip. */
export function provenStImage(cells: Cells, bytes: Buffer): TagImage | undefined {
  const uid = toHex(reversed(bytes.subarray(0, 8)));
  const chip = uid.startsWith(ST_UID_START) ? stChipOf(uid) : undefined;
  if (!chip || chip.systemBlock !== undefined || cells.length !== chip.blockCount * chip.blockSize)
    return undefined;
  return smallImage(chip, splitCells(cells, chip.blockSize), { uid });
}

/** Nothing in the memory of the other ST tags says what they are. */
export function guessedStImages(cells: Cells): TagImage[] {
  const chips = SMALL_TABLE.filter(
    (chip) => chip.systemBlock !== undefined && hasBlockCount(chip, cells.length / chip.blockSize),
  );
  return chips.length > 0
    ? [anyRowOf(chips, (chip) => smallImage(chip, splitCells(cells, chip.blockSize)))]
    : [];
}

/** As hex. Proxmark and Flipper insist on one, so an unknown one is given as that of a tag without locks. */
export function systemBlockOf(image: TagImage, separator = ''): string[] {
  const row = rowOf(image);
  if (row?.family !== 'st' || row.systemBlock === undefined) return [];
  const data = image.system ?? Buffer.alloc(row.blockSize, 0xff);
  return hexBlocks({ blockSize: row.blockSize, data, known: [...data].map(() => true) }, '', separator);
}
