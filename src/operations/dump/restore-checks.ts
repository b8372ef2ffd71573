// Checks a restore against the reader's reach and the locks of a tag other than a Classic.
import { NO_BYTES, range } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import { blockCountOf, knownBlock } from '../../formats/dump/blocks';
import { rowOf } from '../../formats/dump/images';
import { decodeType2Container } from '../../formats/ndef/containers';
import { findNdefTlv, ndefTlvSize } from '../../formats/ndef/tlv';
import { hasAllBits } from '../../memory/block-write';
import { outOfReach } from '../../memory/tag-memory';
import { findLocked } from '../../memory/write-checks';
import type { BlockWrite } from '../../memory/write-order';
import type { TagImage } from '../../tags/image';
import type { Layout } from '../../tags/layout';
import { CC_PAGE, FIRST_USER_PAGE, PAGE_SIZE, STATIC_LOCK_PAGE } from '../../tags/type2';
import type { TagSession } from '../with-tag';
import type { TagMap } from './identify';
import { readReadable } from '../read-readable';
import { blocksOf } from './restore-plan';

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

/** The page after the last that the NDEF message in a Type 2 dump fills, or 0. */
function messageEndOf({ data }: TagImage): number {
  if (!decodeType2Container(data.subarray(CC_PAGE * PAGE_SIZE))) return 0;
  const origin = FIRST_USER_PAGE * PAGE_SIZE;
  const loaded = data.subarray(origin);
  const place = findNdefTlv({ loaded, size: loaded.length, origin });
  if ('needs' in place || !place.found) return 0;
  const extent = ndefTlvSize(loaded, place.slots);
  if ('needs' in extent || !extent.size) return 0;
  return FIRST_USER_PAGE + Math.floor(place.slots[extent.size - 1] / PAGE_SIZE) + 1;
}

/** Pages that are not known to be data are left out, which must not cut a message in two. */
async function checkWholeMessage(session: TagSession, image: TagImage, map: TagMap): Promise<void> {
  const left = range(0, messageEndOf(image)).filter(
    (page) => map.roleOf(page) === 'unknown' && knownBlock(image, page),
  );
  const held = await readAll(session, left);
  const page = left.find((each) => !knownBlock(image, each)?.equals(held.get(each) ?? NO_BYTES));
  if (page === undefined) return;
  throw unsupported(
    `The dump's NDEF message reaches page ${page}, and only those below ${map.userEnd} are known to be data. ${map.doubt} Nothing was written.`,
  );
}

/** Data that stops where a password or the reader hides the rest would leave half a message. */
export async function checkHiddenData(session: TagSession, image: TagImage, map: TagMap): Promise<void> {
  if (map.doubt === undefined || map.readableEnd === undefined) return;
  const row = rowOf(image);
  const hidden = range(0, blockCountOf(image))
    .slice(map.readableEnd)
    .filter((page) => (row?.roleOf(page) ?? 'data') === 'data' && knownBlock(image, page)?.some(Boolean));
  await readAll(session, hidden.slice(0, 1));
  await checkWholeMessage(session, image, map);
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
