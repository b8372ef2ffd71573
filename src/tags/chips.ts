// The chip table. Its rows are in rows/; everything else asks a row what a chip has.
import { factsOf, type ChipFacts, type ChipId, type TagFamily, type TagType } from './chip-facts';
import { CLASSIC_TABLE, type ClassicChip } from './classic';
import { SMARTCARD_ROWS } from './rows/cards';
import type { SmartcardRow } from './rows/row';
import { SMALL_TABLE, type SmallChip } from './small-chips';
import { TYPE2_TABLE, type Type2Chip } from './type2';
import { VICINITY_TABLE, type ListedVicinityChip } from './vicinity-chips';

export type SmartcardChip = SmartcardRow & ChipFacts<'smartcard'>;
export type ChipRow = ClassicChip | Type2Chip | SmartcardChip | SmallChip | ListedVicinityChip;

export const CHIPS: readonly ChipRow[] = [
  ...CLASSIC_TABLE,
  ...TYPE2_TABLE,
  ...factsOf<SmartcardRow, 'smartcard'>(SMARTCARD_ROWS, () => 'smartcard'),
  ...SMALL_TABLE,
  ...VICINITY_TABLE,
];

export const CHIP_BY_ID = Object.fromEntries(CHIPS.map((chip) => [chip.id, chip])) as Record<ChipId, ChipRow>;

/** The row of a tag object's `type` and `chip`. Without `chip`, the first of its type. */
export function chipOf({ type, chip }: { type: string; chip?: string }): ChipRow | undefined {
  const ofType = CHIPS.filter((row) => row.type === type);
  const named = chip === undefined ? undefined : ofType.find(({ name }) => name === chip);
  return named ?? (type === 'unknown' ? undefined : ofType.at(0));
}

export function familyOf(type: TagType): TagFamily | undefined {
  return chipOf({ type })?.family;
}

export function isLockable(chip: ChipRow): boolean {
  return chip.family === 'vicinity' ? chip.lockable !== 0 : 'lockBits' in chip && chip.lockBits.length > 0;
}
