import { noted, type Dialog } from '../common/editor/dialog';
import { textOf } from '../common/editor/values';
import { listSpec } from './fields';

const { fields } = listSpec;
const ZONES = 'stronglink-list-zones';

export const listDialog: Dialog = {
  spec: listSpec,
  fixedOnly: true,
  fields: ({ t }) => ({
    timezone: noted({ ...fields.timezone, placeholder: t('hint.hostZone') }, t('hint.timezone')),
    file: noted({ ...fields.file, placeholder: t('hint.noFile') }, t('hint.listFile')),
    logSize: noted(fields.logSize, t('hint.logSize')),
    logDays: fields.logDays,
  }),
  label: ({ values, t }) => textOf(values.file).split(/[/\\]/).at(-1) || t('node.list'),
  prepare({ root }) {
    root.find(`#${ZONES}`).append(Intl.supportedValuesOf('timeZone').map((zone) => new Option(zone)));
    root.find('[data-field="timezone"] input').attr('list', ZONES);
  },
};
