import { SIMULATOR_PORT } from '../../src/link/ports/port-name';
import type { Capabilities } from '../../src/readers/capabilities';
import { SIMULATED_TAG_TYPES, technologyOf } from '../../src/simulator/tag-types';
import { chipChoices } from '../common/editor/chip-choices';
import { fixedValues, mayBe, noted, type Dialog } from '../common/editor/dialog';
import { settingOf } from '../common/editor/reader-model';
import { joinLabel } from '../common/editor/shared-fields';
import { simulatorSpec } from './fields';

const { fields } = simulatorSpec;
const chips = chipChoices(SIMULATED_TAG_TYPES);

function sees({ technologies }: Capabilities, choice: string): boolean {
  const type = SIMULATED_TAG_TYPES.find((known) => known === choice);
  return type !== undefined && technologies.includes(technologyOf(type));
}

export const simulatorDialog: Dialog = {
  spec: simulatorSpec,
  initial: { uidType: 'str' },
  outputs: ['tag'],
  fields({ values, reader, t }) {
    const operation = fixedValues(simulatorSpec, values)('operation');
    const isReal = (settingOf(reader, 'port') ?? SIMULATOR_PORT) !== SIMULATOR_PORT;
    return {
      operation: isReal ? noted(fields.operation, t('warning.realReader'), 'warning') : fields.operation,
      uid: noted(fields.uid, t(operation === 'remove' ? 'hint.removeUid' : 'hint.placeUid')),
      ...(mayBe(operation, 'place') && {
        tagType: noted({ ...fields.tagType, ...chips, needs: sees }, t('hint.tagType')),
        data: noted({ ...fields.data, label: t('field.dump'), types: ['json'] }, t('hint.placeDump')),
      }),
    };
  },
  label({ values, t }) {
    const fixed = fixedValues(simulatorSpec, values);
    const operation = fixed('operation');
    if (operation === undefined) return t('node.simulator');
    const type = operation === 'place' ? fixed('tagType') : undefined;
    const tag = type ? chips.choiceLabel(type) : (fixed('uid') ?? t('label.tag'));
    return joinLabel(t(`label.${operation}`), tag);
  },
};
