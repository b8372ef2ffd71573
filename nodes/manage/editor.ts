import { parseData } from '../../src/formats/list/entry';
import { fixedValues, mayBe, noted, type Dialog, type FieldViews, type State } from '../common/editor/dialog';
import { LIST_TYPE } from '../list/fields';
import { manageSpec } from './fields';

const { fields } = manageSpec;

function entryViews({ t }: State): FieldViews {
  return {
    entryName: { ...fields.entryName, nameInMessage: 'name' },
    enabled: fields.enabled,
    groups: noted(fields.groups, t('hint.groups')),
    validFrom: fields.validFrom,
    validUntil: noted(fields.validUntil, t('hint.dates')),
    hours: noted(fields.hours, t('hint.hours')),
    data: { kind: 'json', parse: parseData },
  };
}

function importViews({ t }: State): FieldViews {
  return {
    data: noted({ ...fields.data, types: ['str', 'json'] }, t('hint.listData')),
    replace: noted(fields.replace, t('hint.replaceList')),
    idFormat: {
      ...fields.idFormat,
      label: t('field.uidsAre'),
      choices: fields.idFormat.choices?.filter((choice) => choice !== 'none'),
    },
  };
}

export const manageDialog: Dialog = {
  // Only an import takes a bare payload, which its hint says.
  spec: { ...manageSpec, main: undefined },
  configs: { list: LIST_TYPE },
  initial: {
    entryNameType: 'str',
    groupsType: 'str',
    validFromType: 'str',
    validUntilType: 'str',
    hoursType: 'str',
  },
  fields(state) {
    const { t } = state;
    const operation = fixedValues(manageSpec, state.values)('operation');
    return {
      operation: { ...fields.operation, choiceLabel: (choice) => t(`choice.manage.${choice}`) },
      ...(mayBe(operation, 'set', 'remove') && { uid: noted(fields.uid, t('hint.entryUid')) }),
      ...(mayBe(operation, 'set', 'learn') && entryViews(state)),
      ...(mayBe(operation, 'learn') && { wait: noted(fields.wait, t('hint.learn')) }),
      ...(mayBe(operation, 'import') && importViews(state)),
      ...(mayBe(operation, 'export') && {
        format: { ...fields.format, choiceLabel: (choice) => choice.toUpperCase() },
      }),
      ...(mayBe(operation, 'log') && { count: fields.count }),
    };
  },
  label({ values, t }) {
    const operation = fixedValues(manageSpec, values)('operation');
    return t(operation ? `label.manage.${operation}` : 'node.manage');
  },
};
