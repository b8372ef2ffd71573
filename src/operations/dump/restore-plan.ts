// Decides from a dump alone which of its blocks are restored, and in which order.
import { isAllZero, range } from '../../base/bytes';
import { blockCountOf, knownBlock, knownBytes } from '../../formats/dump/blocks';
import { rowOf } from '../../formats/dump/images';
import { decodeType2Container } from '../../formats/ndef/containers';
import { inSafeOrder, type BlockWrite } from '../../memory/write-order';
import { decodeAccess, splitTrailer, trailerRights } from '../../tags/access-bits';
import { isClassicType, isTrailer, sectorOf, trailerOf } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import { bitOf } from '../../tags/layout';
import { CC_PAGE } from '../../tags/type2';
import type { TagMap } from './identify';
import type { Fit } from './restore-fit';

export type SkipReason =
  'manufacturer' | 'unknown' | 'needsConfirm' | 'counter' | 'protection' | 'outOfReach' | 'unproven';

export interface RestorePlan {
  writes: BlockWrite[];
  skips: { block: number; reason: SkipReason }[];
}

/** What tools write for bytes that they could not read. Neither is valid as access bits. */
const FILLERS = [0x00, 0xff];

/** In rising order. */
export function blocksOf(writes: BlockWrite[]): number[] {
  return writes.map(({ block }) => block).sort((a, b) => a - b);
}

function isFilled(bytes: Buffer, filler: number): boolean {
  return bytes.every((byte) => byte === filler);
}

/** A raw file has filler for the keys that a Classic hid, and for the sectors that were not read. */
function isClassicFiller(image: TagImage, block: number, data: Buffer): boolean {
  const access = knownBytes(image, trailerOf(sectorOf(block)) * image.blockSize + 6, 3);
  const filler = access && FILLERS.find((each) => isFilled(access, each));
  if (!isTrailer(block)) return filler !== undefined && isFilled(data, filler);
  const { keyA, keyB } = splitTrailer(data);
  const conditions = access && decodeAccess(access);
  const hidesKeyB = conditions !== undefined && trailerRights(conditions).readKeyB === '';
  return filler !== undefined || isAllZero(keyA) || (hidesKeyB && isAllZero(keyB));
}

function standsForUnknown(image: TagImage, map: TagMap, block: number, data: Buffer): boolean {
  if (isClassicType(image.type)) return isClassicFiller(image, block, data);
  // A dump that named the wrong chip has zeros where it expected a password.
  return map.roleOf(block) === 'data' && rowOf(image)?.roleOf(block) === 'key' && isAllZero(data);
}

/** Whether the configuration of a Type 2 tag puts pages behind a password, or may. */
function asksForPassword(image: TagImage, { auth0, blockCount }: TagMap): boolean {
  return auth0 !== undefined && (knownBlock(image, auth0.page)?.[auth0.byte] ?? 0) < blockCount;
}

/** Whether this block would make read-only, for good, a block whose content the dump does not have. */
function sealsUnknown(image: TagImage, map: TagMap, block: number, data: Buffer): boolean {
  const lacksAny = (first: number, count: number): boolean =>
    range(first, count).some((each) => map.roleOf(each) === 'data' && !knownBlock(image, each));
  const container = block === CC_PAGE && map.ccSize ? decodeType2Container(data) : undefined;
  if (container) return !container.writable && lacksAny(block + 1, container.size / map.blockSize);
  return (map.lockBits ?? []).some(
    (lock) => lock.block === block && bitOf(data, lock.bit) && lacksAny(lock.first, lock.count),
  );
}

function reasonToSkip(fit: Fit, map: TagMap, block: number, confirm: boolean): SkipReason | undefined {
  const role = map.roleOf(block);
  if (role === 'manufacturer' || role === 'counter') return role;
  const data = knownBlock(fit.image, block);
  if (!data || role === 'reserved' || standsForUnknown(fit.image, map, block, data)) return 'unknown';
  if (role === 'data') return undefined;
  if (role === 'unknown' || map.doubt !== undefined) return 'outOfReach';
  // No dump can be trusted about a password, so restoring one could shut the owner out for good.
  if (role === 'key' || (role === 'config' && asksForPassword(fit.image, map))) return 'protection';
  if (!fit.proves(block)) return 'unproven';
  if (sealsUnknown(fit.image, map, block, data)) return 'unknown';
  return confirm ? undefined : 'needsConfirm';
}

export function planRestore(fit: Fit, map: TagMap, confirm: boolean): RestorePlan {
  const plan: RestorePlan = { writes: [], skips: [] };
  // A tag of doubtful size may have the pages that it does not show.
  const count = Math.min(blockCountOf(fit.image), map.doubt === undefined ? map.blockCount : Infinity);
  for (const block of range(0, count)) {
    const data = knownBlock(fit.image, block);
    const reason = reasonToSkip(fit, map, block, confirm);
    if (reason) plan.skips.push({ block, reason });
    else if (data) plan.writes.push({ block, data });
  }
  return { ...plan, writes: inSafeOrder(plan.writes, map) };
}
