import type { KnownTagType, TagFamily, TagType, Technology } from './chip-facts';
import { chipOf, CHIPS, type ChipRow } from './chips';

export { TECHNOLOGIES } from './chip-facts';
export { familyOf } from './chips';
export type { KnownTagType, TagFamily, TagType, Technology };

export const KNOWN_TAG_TYPES = [...new Set(CHIPS.map(({ type }) => type))].filter(
  (type) => type !== 'unknown',
);

/** The tag object of messages: plain JSON. */
export interface Tag {
  /** Upper-case hex. ISO 15693 and ST tags have their most significant byte first. */
  uid: string;
  technology: Technology;
  type: TagType;
  manufacturer?: string;
  /** Which chip, where `type` covers several and the tag has said. */
  chip?: string;
  afi?: number;
  dsfid?: number;
  atqa?: number;
  sak?: number;
  atqb?: string;
  typeCode?: number;
}

/** Whether a filter's word, a type or a technology, covers a tag. So does the type that 1.0.0 gave the tag. */
export function isOfKind(tag: Tag, kind: string): boolean {
  return [tag.type, tag.technology, chipOf(tag)?.formerly].includes(kind);
}

const MANUFACTURERS: Record<string, string | undefined> = {
  '02': 'STMicroelectronics',
  '04': 'NXP',
  '05': 'Infineon',
  '07': 'Texas Instruments',
  '08': 'Fujitsu',
  '16': 'EM Microelectronic',
  '1D': 'Fudan',
};

/** A 7-byte UID starts with its maker's code, an 8-byte UID has it second, and a 4-byte UID has none. */
export function describeTag(uid: string, technology: Technology, type: TagType): Tag {
  const code = uid.length === 14 ? uid.slice(0, 2) : uid.length === 16 ? uid.slice(2, 4) : '';
  const manufacturer = MANUFACTURERS[code];
  return manufacturer ? { uid, technology, type, manufacturer } : { uid, technology, type };
}

/** The tag object of a chip that has named itself. */
export function describeChip(uid: string, { technology, type, name }: ChipRow): Tag {
  return { ...describeTag(uid, technology, type), ...(name !== undefined && { chip: name }) };
}
