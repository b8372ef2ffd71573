// Which UIDs suit which type of tag.
import { badInput } from '../../base/errors';
import { CHIP_BY_ID, type ChipRow } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { stChipOf } from '../../tags/small-chips';
import { hasUid, vicinityChipOf } from '../../tags/vicinity-chips';
import { SIMULATED_TAG_TYPES, type SimulatedTagType } from '../tag-types';

interface UidRule {
  usual: string;
  /** Completes "The UID of such a tag is …". */
  shape: string;
  fits(uid: string): boolean;
}

function ofLength(usual: string, lengths: readonly number[]): UidRule {
  return { usual, shape: `${lengths.join(' or ')} bytes`, fits: (uid) => lengths.includes(uid.length / 2) };
}

/** A row that bears the name of its type stands for every chip of that type. */
function isNamedBy(row: ChipRow, uid: string): boolean {
  if (row.family === 'vicinity')
    return /^(E0|6005)/.test(uid) && (hasUid(row, uid) || vicinityChipOf(uid).type === row.id);
  const named = uid.startsWith('D002') ? stChipOf(uid) : undefined;
  return named === row || named?.type === row.id;
}

function ruleOf(type: SimulatedTagType): UidRule {
  if (type === 'iso14443b') return ofLength('4567890B', [4]);
  const row = CHIP_BY_ID[type];
  const usual = row.sampleUid;
  if (row.family === 'classic') return ofLength(usual, [4, 7]);
  if (row.family === 'smartcard') return ofLength(usual, row.uidLengths);
  if (usual.length < 16) return ofLength(usual, [usual.length / 2]);
  const shape = `8 bytes that name the chip, as ${usual.slice(0, 8)} does`;
  return { usual, shape, fits: (uid) => uid.length === 16 && isNamedBy(row, uid) };
}

/** A UID alone implies the first type here that fits it. */
const BY_LIKELIHOOD = new Set<SimulatedTagType>([
  'mifare-ultralight',
  'mifare-classic-1k',
  ...SIMULATED_TAG_TYPES,
]);

/** UIDs that name a family but no size, for dumps that are not the size of its usual chip. */
const SIZELESS_UIDS: Partial<Record<SimulatedTagType, string>> = {
  'icode-sli': 'E004013812345678',
  'tag-it': 'E007A00012345678',
};
const NATIVE_SRF55V_UID = '6005400012345678';

export function defaultUid(type: SimulatedTagType, image?: TagImage): string {
  const { usual } = ruleOf(type);
  if (image?.technology !== 'iso15693') return usual;
  if (type === 'srf55v' && image.blockSize === 8) return NATIVE_SRF55V_UID;
  const isUsualSize = image.data.length === (vicinityChipOf(usual).blockCount ?? 0) * 4;
  return isUsualSize ? usual : (SIZELESS_UIDS[type] ?? usual);
}

/** An ISO 15693 tag of an unknown chip is simulated like an I.CODE, and described as `unknown`. */
export function typesFitting(uid: string): SimulatedTagType[] {
  const types = [...BY_LIKELIHOOD].filter((type) => ruleOf(type).fits(uid));
  return types.length === 0 && /^E0.{14}$/.test(uid) ? ['icode-sli'] : types;
}

/** A type that the user chose must be the very one that the UID names. */
export function checkUid(type: SimulatedTagType, uid: string, isChosen: boolean): void {
  const rule = ruleOf(type);
  if (isChosen ? rule.fits(uid) : typesFitting(uid).includes(type)) return;
  throw badInput(
    `uid ${uid} does not fit the type ${type}, whose UID is ${rule.shape}; for example ${rule.usual}.`,
  );
}
