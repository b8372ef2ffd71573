import { badInput } from '../../src/base/errors';
import { describeValue, type Parser } from '../../src/base/parse-values';
import { PURSE_OPERATIONS } from '../../src/operations/purse/transaction';
import { MAX_VALUE, MIN_VALUE } from '../../src/tags/classic';
import {
  choiceField,
  confirmField,
  guard,
  loginFields,
  nodeSpec,
  numberField,
  type FieldSpec,
} from '../common/field-spec';

const LONGEST_ID = 128;
/** Sector 0 begins with the manufacturer's block. */
const SECTORS = { first: 1, last: 39 };

/** A number that has lost digits could be taken for another order's. */
const parseId: Parser<string> = (value, name) => {
  const text = typeof value === 'string' ? value.trim() : Number.isSafeInteger(value) ? String(value) : '';
  if (text !== '' && text.length <= LONGEST_ID) return text.normalize();
  throw badInput(
    `${name} must be a text of up to ${LONGEST_ID} characters or a whole number of up to 15 digits, not ${describeValue(value)}.`,
  );
};

const idField: FieldSpec<string> = { kind: 'text', parse: parseId };

export const purseSpec = nodeSpec({
  type: 'stronglink-purse',
  main: 'amount',
  fields: {
    operation: choiceField(PURSE_OPERATIONS, 'balance'),
    amount: numberField(0, MAX_VALUE),
    sector: numberField(SECTORS.first, SECTORS.last, 1),
    // In a flow file `id` is the node's own, so the editor keeps this field as `transactionId`.
    id: { ...idField, messageOnly: true },
    transactionId: guard(idField),
    minimum: guard(numberField(MIN_VALUE, MAX_VALUE, 0)),
    confirm: confirmField,
    ...loginFields,
  },
});
