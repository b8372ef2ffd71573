// The filter by type. A type is what a message reports, and may cover several chips.
import { CHIPS } from '../../src/tags/chips';
import { TECHNOLOGIES } from '../../src/tags/tag';
import { chipChoices } from '../common/editor/chip-choices';
import { fixedValues, noted, type FieldView, type State } from '../common/editor/dialog';
import { wordOr, type Translate } from '../common/editor/words';
import { TAG_TYPE_FILTERS, watchSpec } from './fields';

const ANY_CHIP: readonly string[] = [...TECHNOLOGIES, 'unknown'];
const types = chipChoices(TAG_TYPE_FILTERS.filter((code) => !ANY_CHIP.includes(code)));

/** Short enough for the canvas. */
export function typeLabel(code: string, t: Translate): string {
  return wordOr(t, `choice.tagTypes.${code}`, types.choiceLabel(code));
}

export function tagTypesView({ values, t }: Pick<State, 'values' | 't'>): FieldView {
  const listed = (chips: typeof CHIPS): string => chips.map(({ label }) => label).join(t('dialog.comma'));
  const view: FieldView = {
    ...watchSpec.fields.tagTypes,
    control: 'set',
    choices: [...types.choices, ...ANY_CHIP],
    choiceGroup: (code) => types.choiceGroup(code) ?? t('section.anyChip'),
    choiceLabel: (code) =>
      ANY_CHIP.includes(code) ? typeLabel(code, t) : listed(CHIPS.filter(({ type }) => type === code)),
  };
  const ticked = fixedValues(watchSpec, values)('tagTypes') ?? [];
  const renamed = CHIPS.filter(
    ({ type, formerly }) => formerly && ticked.includes(formerly) && !ticked.includes(type),
  );
  return noted(view, renamed.length ? t('hint.alsoPass', { chips: listed(renamed) }) : t('hint.tagTypes'));
}
