// Apart from the rest of the simulator, so that a form can list the types without loading it.
import type { ChipId, Technology } from '../tags/chip-facts';
import { CHIP_BY_ID, CHIPS } from '../tags/chips';

/** A row of the chip table, or `iso14443b`: a plain type B smartcard, which readers report as `unknown`. */
export type SimulatedTagType = ChipId | 'iso14443b';
export const SIMULATED_TAG_TYPES: readonly SimulatedTagType[] = [...CHIPS.map(({ id }) => id), 'iso14443b'];

export function technologyOf(type: SimulatedTagType): Technology {
  return type === 'iso14443b' ? type : CHIP_BY_ID[type].technology;
}
