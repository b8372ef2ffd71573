// Rows and label parts that several dialogs have.
import type { Capabilities } from '../../../src/readers/capabilities';
import { CHIPS, isLockable } from '../../../src/tags/chips';
import { blockField, confirmField, countField, laterField, loginFields, tagFields } from '../field-spec';
import { noted, type FieldView, type FieldViews, type State } from './dialog';
import { knownValue, storedIn } from './values';

export const KEY_RING: FieldView = { ...laterField('text'), control: 'config' };

export function tagViews({ t }: State): FieldViews {
  return { uid: noted(tagFields.uid, t('hint.uid')), wait: noted(tagFields.wait, t('hint.wait')) };
}

export function loginViews(state: State): FieldViews {
  return { ...tagViews(state), keys: KEY_RING, keyType: noted(loginFields.keyType, state.t('hint.keys')) };
}

/** `whenOff` is the key of the text that says what the node does without it. */
export function confirmView({ values, t }: State, whenOff: string): FieldView {
  const confirm = knownValue(confirmField, 'confirm', storedIn(values, 'confirm'));
  if (confirm === false) return noted(confirmField, t(whenOff));
  return noted(confirmField, t(confirm ? 'warning.confirmed' : 'warning.confirmedByMessage'), 'warning');
}

/** "4", "4–6", or nothing when the message names the block. */
export function blocksLabel({ values }: State, count?: number): string {
  const block = knownValue(blockField, 'block', storedIn(values, 'block'));
  const length = count ?? knownValue(countField, 'count', storedIn(values, 'count')) ?? 1;
  if (block === undefined) return '';
  return length > 1 ? `${block}–${block + length - 1}` : String(block);
}

export function joinLabel(...parts: (string | number | false | undefined)[]): string {
  return parts.filter((part) => part !== undefined && part !== false && part !== '').join(' ');
}

/** A Mifare Classic has access bits in place of locks. */
export function hasLocks({ families }: Capabilities): boolean {
  return CHIPS.some((chip) => families.includes(chip.family) && isLockable(chip));
}
