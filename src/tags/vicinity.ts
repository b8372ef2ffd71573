// ISO 15693 tags: their UIDs and memory maps.
import { reversed, toHex } from '../base/bytes';
import { layoutFromRuns, type Layout, type RoleRuns } from './layout';
import { describeTag, type Tag, type TagType } from './tag';
import { vicinityChipOf, type VicinityChip } from './vicinity-chips';

export { vicinityChipOf, type VicinityChip };

/** What a block number of one byte reaches, and the most that any chip here has. */
export const ONE_BYTE_BLOCKS = 256;
export const MOST_BLOCKS = 2048;

export function describeVicinityTag(uid: string, type: TagType = vicinityChipOf(uid).type): Tag {
  const chip = vicinityChipOf(uid);
  const tag = describeTag(uid, 'iso15693', type);
  return chip.name && chip.type === type ? { ...tag, chip: chip.name } : tag;
}

/** UIDs travel with E0 last. One that comes with E0 first, and not last, is taken as it is. */
export function vicinityUid(wire: Buffer): string {
  const endsLikeUid = wire[7] === 0xe0 || (wire[7] === 0x60 && wire[6] === 0x05);
  return toHex(wire[0] === 0xe0 && !endsLikeUid ? wire : reversed(wire));
}

export function vicinityLayout(uid: string, blockCount: number, blockSize = 4): Layout {
  const chip = vicinityChipOf(uid);
  const { blockCount: usual = 0 } = chip;
  // A bigger chip with such a UID has data in that place.
  const counter: RoleRuns = chip.endsInCounter && blockCount <= usual ? [[usual - 1, 'counter']] : [];
  return layoutFromRuns(chip.type, blockSize, blockCount, chip.roles ?? counter);
}

/** An SRF55V in Infineon's own mode: pages of 8 bytes, of which the first three are not the user's. */
export function srf55vNativeLayout(uid: string): Layout {
  return layoutFromRuns('srf55v', 8, vicinityChipOf(uid).nativePages ?? 32, [
    [0, 'manufacturer'],
    [1, 'config'],
    [3, 'data'],
  ]);
}
