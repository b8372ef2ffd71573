// Writes a dump back. All that can be checked is checked before the first write.
import { StrongLinkError } from '../../base/errors';
import type { VicinityByte } from '../../readers/card';
import type { TagImage } from '../../tags/image';
import { bitOf, type Layout } from '../../tags/layout';
import { SMALL_CHIPS } from '../../tags/small-chips';
import { STATIC_LOCK_PAGE } from '../../tags/type2';
import { writeInOrder, type BlockWrite } from '../blocks';
import { hasAllBits } from '../../memory/block-write';
import { findLocked } from '../ndef/write-checks';
import { writeVicinityByte } from '../vicinity-bytes';
import { classicMemoryOf, type TagSession } from '../with-tag';
import { wholeLayoutOf } from './identify';
import { readReadable } from './read-readable';
import { neededOnClassic } from './restore-classic';
import { blocksOf, checkFits, planRestore, type SkipReason } from './restore-plan';

export interface RestoreResult {
  uid: string;
  /** The blocks that are verified to hold the dump's content, including those that already did. */
  written: number[];
  skipped: number[];
  /** The skipped blocks, by cause. */
  reasons: Partial<Record<SkipReason, number[]>>;
}

/** Only the lock bits of a lock page are the dump's: the rest is the tag's UID, or reserved. */
function lockBitsOnly({ block, data }: BlockWrite): BlockWrite {
  return {
    block,
    data: block === STATIC_LOCK_PAGE ? Buffer.from(data).fill(0, 0, 2) : Buffer.from(data).fill(0, 3),
  };
}

async function neededOnOthers(
  session: TagSession,
  layout: Layout,
  planned: BlockWrite[],
): Promise<BlockWrite[]> {
  const isLock = (block: number): boolean => layout.roleOf(block) === 'lock';
  const writes = planned.map((write) => (isLock(write.block) ? lockBitsOnly(write) : write));
  const { held, firstRefusal } = await readReadable(session, blocksOf(writes));
  if (firstRefusal)
    throw firstRefusal.adding('A write there could not be verified, so nothing was written.', {});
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

/** What has a command of its own: the locks of an SR176, and the AFI and DSFID of an ISO 15693 tag. */
async function restoreRegisters(
  session: TagSession,
  image: TagImage,
  lockBlock: BlockWrite | undefined,
): Promise<void> {
  for (const { bit, first, count } of SMALL_CHIPS.sr176.lockBits) {
    if (lockBlock && bitOf(lockBlock.data, bit)) await session.memory().locks?.lock(first, count);
  }
  for (const which of ['afi', 'dsfid'] satisfies VicinityByte[]) {
    const [wanted, held] = [image[which], session.card.vicinity?.info[which]];
    if (wanted !== undefined && held !== undefined && wanted !== held)
      await writeVicinityByte(session, which, wanted);
  }
}

export async function restoreImage(
  session: TagSession,
  image: TagImage,
  confirm: boolean,
): Promise<RestoreResult> {
  const layout = await wholeLayoutOf(session);
  const count = checkFits(image, session.tag, layout);
  const plan = planRestore(image, count, layout, await session.memory().layout(), confirm);
  const lockBlock = plan.writes.find(
    ({ block }) => layout.type === 'sr176' && layout.roleOf(block) === 'lock',
  );
  const writes = plan.writes.filter((write) => write !== lockBlock);
  const classic = classicMemoryOf(session);
  await writeInOrder(
    session,
    await (classic
      ? neededOnClassic(session, classic, image, writes)
      : neededOnOthers(session, layout, writes)),
  );
  try {
    if (confirm) await restoreRegisters(session, image, lockBlock);
  } catch (error) {
    throw error instanceof StrongLinkError
      ? error.adding('The blocks were restored.', { written: blocksOf(writes) })
      : error;
  }
  const reasons: RestoreResult['reasons'] = {};
  for (const { block, reason } of plan.skips) (reasons[reason] ??= []).push(block);
  return {
    uid: session.tag.uid,
    written: blocksOf(plan.writes),
    skipped: plan.skips.map(({ block }) => block),
    reasons,
  };
}
