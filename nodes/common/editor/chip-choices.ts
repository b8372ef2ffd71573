// Fields whose choices are chips.
import { chipGroups } from '../chip-labels';
import type { FieldView } from './dialog';

/** Sorts `codes` by family, and gives each its label. One that the chip table lacks comes last. */
export function chipChoices(
  codes: readonly string[],
): Required<Pick<FieldView, 'choices' | 'choiceLabel' | 'choiceGroup'>> {
  const known = chipGroups(codes).flatMap(({ label: group, chips }) =>
    chips.map((chip) => ({ ...chip, group })),
  );
  const find = (code: string): (typeof known)[number] | undefined =>
    known.find(({ value }) => value === code);
  return {
    choices: [...new Set([...known.map(({ value }) => value), ...codes])],
    choiceLabel: (code) => find(code)?.label ?? code,
    choiceGroup: (code) => find(code)?.group,
  };
}
