// ST's type B chips, the AT88RF020 and the SHC1102.
import { fromHex } from '../base/bytes';
import { factsOf, type ChipFacts } from './chip-facts';
import { layoutFromRuns, type Layout } from './layout';
import type { SmallRow } from './rows/row';
import { SMALL_ROWS } from './rows/small';

export type SmallChip = SmallRow & ChipFacts<SmallRow['family']> & Layout;

export const SMALL_TABLE = factsOf<SmallRow, SmallRow['family']>(SMALL_ROWS, ({ family }) => family).map(
  (row): SmallChip => ({ ...row, ...layoutFromRuns(row.type, row.blockSize, row.blocks, row.roles) }),
);

export const SMALL_CHIPS = Object.fromEntries(SMALL_TABLE.map((chip) => [chip.id, chip])) as Record<
  keyof typeof SMALL_ROWS,
  SmallChip
>;

/** From the chip code in the UID of an ST tag, which starts D0 02. */
export function stChipOf(uid: string): SmallChip | undefined {
  const code = fromHex(uid)[2] >> 2;
  return SMALL_TABLE.find(({ codes }) => codes?.includes(code));
}
