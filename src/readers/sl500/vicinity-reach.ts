// Finds out whether an ISO 15693 tag needs pass-through, and whether the firmware gives it.
import type { Channel } from '../../link/channel';
import { failed } from '../../link/failure';
import type { SystemInfo } from '../../protocol/system-info';
import { vicinityChipOf } from '../../tags/vicinity';
import { PassThrough, type Addressing } from './vicinity-pass-through';

/** The only size that the reader's own commands write. */
export const USUAL_BLOCK_SIZE = 4;

export interface Reach {
  info: SystemInfo;
  passThrough?: PassThrough;
}

/** A glitch would make a big tag seem small, so a refusal counts only the second time. */
async function tryAddressing(
  channel: Channel,
  uid: string,
  addressing: Addressing,
): Promise<Reach | undefined> {
  const passThrough = new PassThrough(channel, uid, addressing);
  let info = await passThrough.info();
  if (failed(info)) info = await passThrough.info();
  return failed(info) ? undefined : { info, passThrough };
}

/** `info` is what the reader's own command gave, which has no size on most firmware. */
export async function reachOf(channel: Channel, info: SystemInfo): Promise<Reach> {
  const { uid } = info;
  const chip = vicinityChipOf(uid);
  const blockSize = info.blockSize ?? chip.blockSize ?? USUAL_BLOCK_SIZE;
  const isSized = (info.blockCount ?? chip.blockCount) !== undefined;
  if (isSized && blockSize === USUAL_BLOCK_SIZE && !chip.addressing) return { info };
  let reach = await tryAddressing(channel, uid, chip.addressing);
  // A tag with more than 256 blocks leaves its size out of the ordinary answer.
  if (reach && reach.info.blockCount === undefined && !chip.addressing)
    reach = (await tryAddressing(channel, uid, 'extended')) ?? reach;
  return { ...reach, info: { ...info, blockSize, ...reach?.info } };
}
