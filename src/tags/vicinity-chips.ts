// What the UID of an ISO 15693 tag says about its chip.
import { fromHex } from '../base/bytes';
import { factsOf, type ChipFacts, type TagType } from './chip-facts';
import type { VicinityRow } from './rows/row';
import { VICINITY_MAKERS, VICINITY_ROWS } from './rows/vicinity';

export type ListedVicinityChip = VicinityRow & ChipFacts<'vicinity'> & { blockCount?: number };
/** A row, or the little that is known of a UID which fits none. */
export type VicinityChip = Partial<ListedVicinityChip> & { type: TagType };

export const VICINITY_TABLE = factsOf<VicinityRow, 'vicinity'>(VICINITY_ROWS, () => 'vicinity').map(
  (row): ListedVicinityChip => ({ ...row, blockCount: row.blocks }),
);

/** The first byte is not compared: it is 60 in Infineon's own mode. */
export function hasUid({ uids = [] }: VicinityChip, uid: string): boolean {
  const bytes = fromHex(uid).subarray(1);
  return uids.some((pattern) =>
    pattern.split(' ').every((part, at) => {
      const [value, mask = 0xff] = part.split('/').map((hex) => parseInt(hex, 16));
      return (bytes[at] & mask) === value;
    }),
  );
}

export function vicinityChipOf(uid: string): VicinityChip {
  const known: readonly VicinityChip[] = [...VICINITY_TABLE, ...VICINITY_MAKERS];
  return known.find((chip) => hasUid(chip, uid)) ?? { type: 'unknown' };
}
