import { parseRecords } from '../../src/formats/ndef/records';
import { fixedValues, mayBe, noted, type Dialog, type FieldView } from '../common/editor/dialog';
import { confirmView, loginViews } from '../common/editor/shared-fields';
import { ndefSpec } from './fields';
import { SAVED_PASSWORD } from './record-editor/record-editor';
import { leaveEmptyPassword, recordsControl } from './record-editor/records-control';
import { WIFI_CREDENTIALS, withWifiPassword } from './wifi-password';

const { fields } = ndefSpec;

const recordsView: FieldView = {
  ...fields.records,
  types: ['str', 'json'],
  control: recordsControl,
  parse: (value, name) => parseRecords(withWifiPassword(value, SAVED_PASSWORD), name),
};

export const ndefDialog: Dialog = {
  spec: ndefSpec,
  hasKeyRing: true,
  initial: { recordsType: 'json' },
  credentials: WIFI_CREDENTIALS,
  outputs: ['records'],
  fields(state) {
    const { t, values } = state;
    const operation = fixedValues(ndefSpec, values)('operation');
    const view = { ...fields.operation, choiceLabel: (choice: string) => t(`choice.ndef.${choice}`) };
    return {
      operation: operation === 'format' ? noted(view, t('warning.format'), 'warning') : view,
      ...(mayBe(operation, 'write') && {
        records: recordsView,
      }),
      ...(mayBe(operation, 'format') && { confirm: confirmView(state, 'hint.confirmFormat') }),
      ...loginViews(state),
    };
  },
  prepare: leaveEmptyPassword,
  label({ values, t }) {
    const operation = fixedValues(ndefSpec, values)('operation');
    return t(operation ? `label.ndef.${operation}` : 'node.ndef');
  },
};
