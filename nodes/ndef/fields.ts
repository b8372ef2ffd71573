import { choiceField, confirmField, laterField, loginFields, nodeSpec } from '../common/field-spec';

export const ndefSpec = nodeSpec({
  type: 'stronglink-ndef',
  main: 'records',
  isBare: (payload) => 'recordType' in payload,
  fields: {
    operation: choiceField(['read', 'write', 'erase', 'format'], 'read'),
    records: laterField('json'),
    confirm: confirmField,
    ...loginFields,
  },
});
