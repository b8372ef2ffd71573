// The names that the rows of the chip table give, and what every chip has in common.
import type { CLASSIC_ROWS, SMARTCARD_ROWS } from './rows/cards';
import type { Row } from './rows/row';
import type { SMALL_ROWS } from './rows/small';
import type { TYPE2_ROWS } from './rows/type2';
import type { VICINITY_ROWS } from './rows/vicinity';

export const TECHNOLOGIES = ['iso14443a', 'iso14443b', 'iso15693'] as const;
export type Technology = (typeof TECHNOLOGIES)[number];

/** Tags of one family share a memory model and a set of commands. */
const TECHNOLOGY_OF = {
  classic: 'iso14443a',
  type2: 'iso14443a',
  smartcard: 'iso14443a',
  shc1102: 'iso14443a',
  st: 'iso14443b',
  at88rf020: 'iso14443b',
  vicinity: 'iso15693',
} as const;
export type TagFamily = keyof typeof TECHNOLOGY_OF;

type Rows = typeof CLASSIC_ROWS &
  typeof TYPE2_ROWS &
  typeof SMARTCARD_ROWS &
  typeof SMALL_ROWS &
  typeof VICINITY_ROWS;

/** The key of a row, by which the simulator takes it. */
export type ChipId = keyof Rows;
export type TagType = { [Id in ChipId]: Rows[Id] extends { type: infer T } ? T : Id }[ChipId] | 'unknown';
export type KnownTagType = Exclude<TagType, 'unknown'>;

export interface ChipFacts<Family extends TagFamily = TagFamily> extends Row {
  id: ChipId;
  type: TagType;
  family: Family;
  technology: Technology;
}

/** Each row, with the names that it leaves to its key and family. */
export function factsOf<R extends Row, Family extends TagFamily>(
  rows: Record<string, R>,
  familyOf: (row: R) => Family,
): (R & ChipFacts<Family>)[] {
  return Object.entries(rows).map(([id, row]) => ({
    ...row,
    id: id as ChipId,
    type: (row.type ?? id) as TagType,
    family: familyOf(row),
    technology: TECHNOLOGY_OF[familyOf(row)],
  }));
}
