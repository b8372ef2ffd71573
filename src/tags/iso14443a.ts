// What ATQA and SAK say about an ISO 14443A card.
import { toHex, xorOf } from '../base/bytes';
import { CHIPS } from './chips';
import { familyOf, type TagType } from './tag';

export const ATQA_ULTRALIGHT_OR_CLASSIC = 0x0044;

export function hasLongUid(atqa: number): boolean {
  return (atqa & 0x00c0) !== 0;
}

/** Sources differ on the byte order. */
export function isShc1102(atqa: number): boolean {
  return atqa === 0x3300 || atqa === 0x0033;
}

export function isUidIncomplete(sak: number): boolean {
  return (sak & 0x04) !== 0;
}

export function speaksApdu(sak: number): boolean {
  return (sak & 0x20) !== 0;
}

const TYPE_BY_ATQA: Record<number, TagType | undefined> = {
  0x0344: 'mifare-desfire',
  0x0042: 'mifare-classic-4k',
};

export function iso14443aTypeOf(atqa: number, sak?: number): TagType {
  if (isShc1102(atqa)) return 'shc1102';
  const byAtqa = TYPE_BY_ATQA[atqa] ?? 'unknown';
  if (sak === undefined || isUidIncomplete(sak)) return byAtqa;
  // A Mifare Plus has the ATQA of a Classic: only the SAK tells them apart.
  const bySak = CHIPS.find((chip) => 'saks' in chip && chip.saks?.includes(sak));
  return bySak?.type ?? (familyOf(byAtqa) === 'classic' ? 'unknown' : byAtqa);
}

/** Block 0 of a Classic holds a 4-byte UID, BCC, SAK and ATQA, or a 7-byte UID, SAK and ATQA. */
export function identityInBlock0(block: Buffer): { uid: string; sak: number } {
  const fitsShort = xorOf(block, 0, 5) === 0 && [0x0002, 0x0004].includes(block.readUInt16LE(6));
  const isLong = !fitsShort && block[9] === 0 && block[8] < 0x48 && hasLongUid(block[8]);
  return { uid: toHex(block.subarray(0, isLong ? 7 : 4)), sak: block[isLong ? 7 : 5] };
}
