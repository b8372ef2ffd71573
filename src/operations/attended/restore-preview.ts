// What a restore would do to the tag on the reader, found without writing.
import type { TagImage } from '../../tags/image';
import type { BlockRole } from '../../tags/layout';
import { wholeLayoutOf } from '../dump/identify';
import { checkReach } from '../dump/restore-checks';
import { fitOf } from '../dump/restore-fit';
import { blocksOf, planRestore } from '../dump/restore-plan';
import type { TagSession } from '../with-tag';

export interface RestorePreview {
  /** Of the tag that was dumped, if the file says. */
  dumpUid?: string;
  /** How many blocks are restored without `confirm`. */
  dataBlocks: number;
  /** The blocks that `confirm` adds. */
  special: Partial<Record<BlockRole, number[]>>;
  /** Whether `confirm` also changes the AFI or DSFID. */
  changesRegisters: boolean;
}

export async function previewRestore(session: TagSession, file: TagImage): Promise<RestorePreview> {
  const layout = await wholeLayoutOf(session);
  checkReach(session, file, layout);
  const fit = fitOf(file, session.tag, layout);
  const blocks = blocksOf(planRestore(fit, layout, true).writes);
  const special: RestorePreview['special'] = {};
  for (const block of blocks) (special[layout.roleOf(block)] ??= []).push(block);
  const { data = [], ...others } = special;
  const held = session.card.vicinity?.info;
  const changesRegisters = (['afi', 'dsfid'] as const).some(
    (which) =>
      fit.image[which] !== undefined && held?.[which] !== undefined && fit.image[which] !== held[which],
  );
  return { dumpUid: fit.image.uid, dataBlocks: data.length, special: others, changesRegisters };
}
