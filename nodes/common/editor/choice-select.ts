import { isMissing } from '../../../src/base/parse-values';
import { fromMessageLabel, grouped, optionOf, type Control } from './control';
import { mountTypedInput } from './typed-input';
import { isLookup, knownValue, LOOKUP_TYPES, textOf, type Stored } from './values';

// No choice has a name like these.
const FROM_MESSAGE = '';
const LOOKUP = '(lookup)';
const AS_STORED = '(stored)';

/** A list of the fixed values, which ends with the ways to take one from elsewhere. */
export const choiceSelect: Control = (box, options) => {
  const { id, name, view, stored, choices, source, t } = options;
  const select = $('<select>').attr('id', id).appendTo(box);
  for (const [heading, members] of grouped(choices)) {
    const parent = heading ? $('<optgroup>').attr('label', heading).appendTo(select) : select;
    parent.append(members.map(optionOf));
  }
  const known = textOf(isMissing(stored.value) && !source ? view.fallback : knownValue(view, name, stored));
  const isOffered = choices.some(({ value }) => value === known);
  const isOdd = !isOffered && !isMissing(stored.value) && !isLookup(stored);
  if (isOdd) select.append(optionOf({ value: AS_STORED, label: textOf(stored.value) }));

  if (source) {
    $('<optgroup>')
      .attr('label', t('dialog.elsewhere'))
      .append(optionOf({ value: FROM_MESSAGE, label: fromMessageLabel(options) }))
      .append(optionOf({ value: LOOKUP, label: t('dialog.lookup') }))
      .appendTo(select);
  }

  // Typed inputs are most of the time that a dialog takes to open, so this one is made when it is needed.
  const lookupBox = $('<div class="stronglink-lookup">').appendTo(box);
  const lookup = isLookup(stored) ? stored : { type: 'msg', value: name };
  let readLookup: (() => Stored) | undefined;
  const showLookup = (): void => {
    const isWanted = select.val() === LOOKUP;
    lookupBox.prop('hidden', !isWanted);
    if (isWanted)
      readLookup ??= mountTypedInput(lookupBox, { ...options, id: `${id}-lookup` }, LOOKUP_TYPES, lookup);
  };
  select.val(isOdd ? AS_STORED : isLookup(stored) ? LOOKUP : known).on('change', showLookup);
  showLookup();

  return () => {
    const chosen = String(select.val());
    if (chosen === FROM_MESSAGE) return {};
    if (chosen === LOOKUP) return readLookup?.() ?? lookup;
    if (chosen === AS_STORED) return stored;
    return { value: view.kind === 'choice' ? chosen : chosen === 'true' };
  };
};
