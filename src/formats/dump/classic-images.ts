// Images of a Mifare Classic.
import { range } from '../../base/bytes';
import { badInput } from '../../base/errors';
import { CLASSIC_TABLE, type ClassicChip } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import { identityInBlock0 } from '../../tags/iso14443a';
import { knownBytes, memoryOfBlocks, type Blocks, type Memory } from './blocks';
import { anyOf, imageOf, type Identity } from './images';

export const CLASSIC_BLOCK_SIZE = 16;

/** Proxmark adds the two hidden sectors in which an EV1 of 64 blocks keeps its signature. */
const BLOCKS_WITH_SIGNATURE = 72;
const SIGNATURE_BLOCKS = 8;

function classicIdentity(memory: Memory): { uid: string; sak: number } | undefined {
  const block = knownBytes(memory, 0, 10);
  return block && identityInBlock0(block);
}

function imageAs(chip: ClassicChip, blocks: Blocks, identity: Identity): TagImage {
  const memory = memoryOfBlocks(blocks, CLASSIC_BLOCK_SIZE, chip.blockCount);
  return imageOf(chip, memory, { ...identity, uid: identity.uid ?? classicIdentity(memory)?.uid });
}

/** Some tools pad every dump to the largest size. */
function isPadding(blocks: Blocks): boolean {
  const cells = Array.from(blocks, (block) => block ?? [undefined]).flat();
  return [0x00, 0xff].some((fill) => cells.every((cell) => cell === fill));
}

/** For a file that says how large its card is. */
export function classicImage(chip: ClassicChip, blocks: Blocks, identity: Identity = {}): TagImage {
  const unpadded = CLASSIC_TABLE.filter(
    ({ blockCount }) => blockCount < blocks.length && isPadding(blocks.slice(blockCount)),
  );
  return anyOf([chip, ...unpadded].map((each) => imageAs(each, blocks, identity)));
}

/** For a file that holds every block, and so has the size of its card. */
export function wholeClassicImage(blocks: Blocks, identity: Identity = {}): TagImage | undefined {
  const own = blocks.length === BLOCKS_WITH_SIGNATURE ? blocks.slice(0, -SIGNATURE_BLOCKS) : blocks;
  const chip = CLASSIC_TABLE.find(({ blockCount }) => blockCount === own.length);
  return chip && classicImage(chip, own, identity);
}

/**
 * For a file that may hold only some sectors. It fits every card that has those with content, unless it holds
 * the whole of the card that its block 0 names.
 */
export function sectorsImage(blocks: Blocks, identity: Identity = {}): TagImage {
  const smallest = CLASSIC_TABLE.find(({ blockCount }) => blockCount >= blocks.length);
  if (!smallest)
    throw badInput(`The dump has ${blocks.length} blocks, but no Mifare Classic has more than 256.`);
  const sak = identity.sak ?? classicIdentity(memoryOfBlocks(blocks, CLASSIC_BLOCK_SIZE, 1))?.sak;
  const named = CLASSIC_TABLE.find(({ saks }) => sak !== undefined && saks.includes(sak));
  const whole =
    range(0, blocks.length).every((block) => blocks[block]) && wholeClassicImage(blocks, identity);
  if (whole && whole.type === named?.type) return whole;

  const end = blocks.findLastIndex((cells) => cells?.some((cell) => cell !== undefined)) + 1;
  const likely = named && named.blockCount >= blocks.length ? named : smallest;
  const first = whole || imageAs(likely, blocks, identity);
  const others = CLASSIC_TABLE.filter(({ type, blockCount }) => type !== first.type && blockCount >= end);
  return anyOf([first, ...others.map((chip) => imageAs(chip, blocks, identity))]);
}
