import { range } from '../../../src/base/bytes';
import { unknownBytesOf } from '../../../src/formats/dump/blocks';
import { readImage } from '../../../src/operations/dump/read-image';
import { restoreImage } from '../../../src/operations/dump/restore';
import { CHIP_BY_ID } from '../../../src/tags/chips';
import { hex } from '../../formats/support';

export const restoring =
  (image, confirm = false) =>
  (session) =>
    restoreImage(session, image, confirm);

export const unknownBlocks = (image) => unknownBytesOf(image).map(({ block }) => block);

/** The tag's own dump, with other bytes in some blocks. */
export async function dumpWith({ reading }, changes) {
  const image = await reading(readImage);
  for (const [block, bytes] of Object.entries(changes)) {
    const start = Number(block) * image.blockSize;
    image.known.fill(true, start, start + hex(bytes).copy(image.data, start));
  }
  return image;
}

export function dataBlocksOf(id) {
  const { blockCount, endsInCounter, roleOf } = CHIP_BY_ID[id];
  return range(0, blockCount - (endsInCounter ? 1 : 0)).filter(
    (block) => (roleOf?.(block) ?? 'data') === 'data',
  );
}

/** Without `byte`, each block gets one of its own that is never zero. */
export function fillBlocks({ memory, blockSize }, blocks, byte?) {
  for (const block of blocks)
    memory.fill(byte ?? (block % 255) + 1, block * blockSize, (block + 1) * blockSize);
}
