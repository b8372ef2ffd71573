// Checks a restore against the reader's reach and the locks of a tag other than a Classic.
import { range } from '../../base/bytes';
import { blockCountOf } from '../../formats/dump/blocks';
import { rowOf } from '../../formats/dump/images';
import { hasAllBits } from '../../memory/block-write';
import { outOfReach } from '../../memory/tag-memory';
import { findLocked } from '../../memory/write-checks';
import type { BlockWrite } from '../../memory/write-order';
import type { TagImage } from '../../tags/image';
import type { Layout } from '../../tags/layout';
import { STATIC_LOCK_PAGE } from '../../tags/type2';
import type { TagSession } from '../with-tag';
import type { TagMap } from './identify';
import { readReadable } from './read-readable';
import { blockOf, blocksOf } from './restore-plan';

async function readAll(session: TagSession, blocks: number[]): Promise<Map<number, Buffer>> {
  const { held, firstRefusal } = await readReadable(session, blocks);
  if (!firstRefusal) return held;
  throw firstRefusal.adding('A write there could not be verified, so nothing was written.', {});
}

/** This comes before the sizes are compared: a reader that cannot reach a tag's end does not know its size. */
export function checkReach(session: TagSession, image: TagImage, { blockCount, blockSize }: Layout): void {
  const { reach = blockCount } = session.memory();
  if (reach < blockCount && image.known.includes(true, reach * blockSize)) throw outOfReach(session, reach);
}

/** Data that stops where a password or the reader hides the rest would leave half a message. */
export async function checkHiddenData(session: TagSession, image: TagImage, map: TagMap): Promise<void> {
  if (map.doubt === undefined || map.readableEnd === undefined) return;
  const row = rowOf(image);
  const hidden = range(0, blockCountOf(image))
    .slice(map.readableEnd)
    .filter((page) => (row?.roleOf(page) ?? 'data') === 'data' && blockOf(image, page)?.some(Boolean));
  await readAll(session, hidden.slice(0, 1));
}

/** Only the lock bits of a lock page are the dump's: the rest is the tag's UID, or reserved. */
function lockBitsOnly({ block, data }: BlockWrite): BlockWrite {
  return {
    block,
    data: block === STATIC_LOCK_PAGE ? Buffer.from(data).fill(0, 0, 2) : Buffer.from(data).fill(0, 3),
  };
}

/** Leaves out what the tag holds already. */
export async function neededOnOthers(
  session: TagSession,
  layout: Layout,
  planned: BlockWrite[],
): Promise<BlockWrite[]> {
  const isLock = (block: number): boolean => layout.roleOf(block) === 'lock';
  const writes = planned.map((write) => (isLock(write.block) ? lockBitsOnly(write) : write));
  const held = await readAll(session, blocksOf(writes));
  const needed = writes.filter(({ block, data }) => {
    const old = held.get(block);
    return !old || !(isLock(block) ? hasAllBits(old, data) : old.equals(data));
  });
  const obstacle = await findLocked(
    session,
    blocksOf(needed).filter((block) => !isLock(block)),
  );
  if (obstacle) throw obstacle;
  return needed;
}
