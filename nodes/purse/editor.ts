import { fixedValues, mayBe, noted, type Dialog, type FieldView } from '../common/editor/dialog';
import { confirmView, joinLabel, loginViews } from '../common/editor/shared-fields';
import { purseSpec } from './fields';

const { fields } = purseSpec;
const idView: FieldView = { ...fields.transactionId, nameInMessage: 'id' };

export const purseDialog: Dialog = {
  spec: purseSpec,
  hasKeyRing: true,
  initial: { amountType: 'num', sectorType: 'num', minimumType: 'num', transactionIdType: 'msg' },
  outputs: ['balance'],
  fields(state) {
    const { t } = state;
    const fixed = fixedValues(purseSpec, state.values);
    const operation = fixed('operation');
    return {
      operation: {
        ...fields.operation,
        choiceLabel: (choice) => t(`choice.purse.${choice}`),
        needs: ({ families }) => families.includes('classic'),
      },
      ...(mayBe(operation, 'create', 'credit', 'debit') && {
        amount: noted(fields.amount, t(operation === 'create' ? 'hint.purse.first' : 'hint.purse.amount')),
        transactionId:
          fixed('transactionId') === undefined
            ? noted(idView, t('hint.purse.id'))
            : noted(idView, t('warning.fixedId'), 'warning'),
      }),
      ...(mayBe(operation, 'debit') && { minimum: noted(fields.minimum, t('hint.purse.minimum')) }),
      ...(mayBe(operation, 'create') && { confirm: confirmView(state, 'hint.purse.confirm') }),
      sector: noted(fields.sector, t('hint.purse.sector')),
      ...loginViews(state),
    };
  },
  label({ values, t }) {
    const fixed = fixedValues(purseSpec, values);
    const [operation, sector] = [fixed('operation'), fixed('sector')];
    return joinLabel(
      t(operation === undefined ? 'node.purse' : `label.purse.${operation}`),
      operation !== 'balance' && fixed('amount'),
      sector !== undefined && sector !== fields.sector.fallback && t('label.purse.sector', { sector }),
    );
  },
};
