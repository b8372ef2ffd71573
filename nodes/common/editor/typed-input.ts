import type { EditorWidgetTypedInputOptions } from 'node-red';
import { isMissing } from '../../../src/base/parse-values';
import { fromMessageLabel, type Control, type ControlOptions } from './control';
import type { FieldView, FixedType } from './dialog';
import { isLookup, LOOKUP_TYPES, textOf, type Stored } from './values';

const FROM_MESSAGE = 'payload';
const TYPES_OF_KIND: Partial<Record<FieldView['kind'], readonly FixedType[]>> = {
  number: ['num'],
  bytes: ['str', 'bin'],
  json: ['json'],
};

type Types = EditorWidgetTypedInputOptions['types'];

/** Node-RED's widget, with a label on each of its parts. */
export function mountTypedInput(
  box: JQuery,
  { id, label, t }: Pick<ControlOptions, 'id' | 'label' | 't'>,
  types: readonly (string | { value: string; label: string; hasValue: false })[],
  { value, type }: Stored,
): () => Stored {
  const input = $('<input type="text">').val(textOf(value)).appendTo(box);
  input.typedInput({ default: type, types: types as Types });
  box.find('.red-ui-typedInput-input').attr({ id, 'aria-label': label });
  box.find('.red-ui-typedInput-type-select').attr('aria-label', t('dialog.sourceOf', { field: label }));
  return () => ({ value: input.typedInput('value'), type: input.typedInput('type') });
}

/** The type under which a stored value reads the same when it is saved again. */
function typeShowing({ view, stored }: ControlOptions, offered: readonly FixedType[]): string {
  const { value, type } = stored;
  if (isMissing(value)) return offered.find((each) => each === type) ?? FROM_MESSAGE;
  if (type && (isLookup(stored) || type === 'json' || type === 'bin')) return type;
  if (view.kind === 'number' && typeof value !== 'object') return 'num';
  return typeof value === 'string' ? 'str' : 'json';
}

/** A further type, whose value the caller shows by itself. */
export interface OwnType {
  type: { value: string; label: string; hasValue: false };
  isChosen: boolean;
}

export function typedInputWith(box: JQuery, options: ControlOptions, own?: OwnType): () => Stored {
  const { view, stored, source, t } = options;
  const offered = view.secret ? [] : (view.types ?? TYPES_OF_KIND[view.kind] ?? ['str']);
  const type = typeShowing(options, offered);
  const fromMessage = { value: FROM_MESSAGE, label: fromMessageLabel(options), hasValue: false } as const;
  const others = new Set([...offered, ...LOOKUP_TYPES, type]);
  others.delete(FROM_MESSAGE);
  const types = [fromMessage, ...(own ? [own.type] : []), ...others];
  const read = mountTypedInput(box, options, types, {
    value: stored.value,
    type: own?.isChosen ? own.type.value : type,
  });

  const input = box.find('.red-ui-typedInput-input');
  const showPlaceholder = (): void => {
    const isOffered = offered.some((each) => each === read().type);
    input.attr('placeholder', isOffered ? t('dialog.emptyFrom', { source }) : '');
  };
  input.on('change', showPlaceholder);
  showPlaceholder();
  return () => (read().type === FROM_MESSAGE ? {} : read());
}

export const typedInput: Control = (box, options) => typedInputWith(box, options);
