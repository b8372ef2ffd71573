// Writes a dump back. All that can be checked is checked before the first write.
import { StrongLinkError } from '../../base/errors';
import type { VicinityByte } from '../../readers/card';
import type { TagImage } from '../../tags/image';
import { bitOf } from '../../tags/layout';
import type { BlockWrite } from '../../memory/write-order';
import { writeInOrder } from '../blocks';
import { writeVicinityByte } from '../vicinity-bytes';
import { classicMemoryOf, type TagSession } from '../with-tag';
import { wholeLayoutOf, type TagMap } from './identify';
import { neededOnClassic } from './restore-classic';
import { checkHiddenData, checkReach, neededOnOthers } from './restore-checks';
import { fitOf } from './restore-fit';
import { blocksOf, planRestore, type SkipReason } from './restore-plan';

export interface RestoreResult {
  uid: string;
  /** The blocks that are verified to hold the dump's content, including those that already did. */
  written: number[];
  skipped: number[];
  /** The skipped blocks, by cause. */
  reasons: Partial<Record<SkipReason, number[]>>;
}

/** What has a command of its own: the locks of a small chip, and the AFI and DSFID of an ISO 15693 tag. */
async function restoreRegisters(
  session: TagSession,
  image: TagImage,
  { lockBits = [] }: TagMap,
  lockBlock: BlockWrite | undefined,
): Promise<void> {
  for (const { bit, first, count } of lockBits) {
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
  file: TagImage,
  confirm: boolean,
): Promise<RestoreResult> {
  const layout = await wholeLayoutOf(session);
  checkReach(session, file, layout);
  const fit = fitOf(file, session.tag, layout);
  const { image } = fit;
  await checkHiddenData(session, image, layout);
  const plan = planRestore(fit, layout, confirm);
  const lockBlock = plan.writes.find(({ block }) => session.card.simple && layout.roleOf(block) === 'lock');
  const writes = plan.writes.filter((write) => write !== lockBlock);
  const classic = classicMemoryOf(session);
  await writeInOrder(
    session,
    await (classic
      ? neededOnClassic(session, classic, image, writes)
      : neededOnOthers(session, layout, writes)),
  );
  try {
    if (confirm) await restoreRegisters(session, image, layout, lockBlock);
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
