import { fixedValues, noted, type Dialog } from '../common/editor/dialog';
import { joinLabel } from '../common/editor/shared-fields';
import { LIST_TYPE } from '../list/fields';
import { checkSpec } from './fields';

export const checkDialog: Dialog = {
  spec: checkSpec,
  fixedOnly: true,
  hasInput: true,
  configs: { list: LIST_TYPE },
  outputs: ['allowed', 'denied'],
  fields: ({ t }) => ({
    group: noted({ ...checkSpec.fields.group, placeholder: t('hint.anyGroup') }, t('hint.group')),
  }),
  label({ values, t }) {
    const group = fixedValues(checkSpec, values)('group');
    return joinLabel(t('node.check'), group && `(${group})`);
  },
};
