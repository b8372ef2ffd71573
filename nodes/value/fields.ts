import { MAX_VALUE, MIN_VALUE } from '../../src/tags/classic';
import { choiceField, guard, loginFields, nodeSpec, numberField } from '../common/field-spec';

/** A Mifare Classic has no more. */
const blockField = numberField(0, 255);

export const valueSpec = nodeSpec({
  type: 'stronglink-value',
  main: 'amount',
  fields: {
    operation: choiceField(['read', 'init', 'increment', 'decrement', 'copy'], 'read'),
    block: blockField,
    amount: numberField(MIN_VALUE, MAX_VALUE),
    to: blockField,
    minimum: guard(numberField(MIN_VALUE, MAX_VALUE)),
    ...loginFields,
  },
});
