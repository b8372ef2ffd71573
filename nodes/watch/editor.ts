import { formatId, ID_FORMATS } from '../../src/formats/tag-id';
import type { Tag } from '../../src/tags/tag';
import { chipLabel } from '../common/chip-labels';
import { askRuntime } from '../common/editor/admin';
import { askButton } from '../common/editor/ask-button';
import { fixedValues, noted, type Dialog, type Note, type OpenForm } from '../common/editor/dialog';
import { deployedAs, settingsOf } from '../common/editor/reader-model';
import { joinLabel, KEY_RING } from '../common/editor/shared-fields';
import { textOf } from '../common/editor/values';
import { tagTypesView, typeLabel } from './editor-types';
import { watchSpec } from './fields';

const { fields } = watchSpec;
const SAMPLE_UID = '5567232D';

/** A reader that is not deployed yet is opened for the moment, as Detect does. */
async function addTagsOnReader(form: OpenForm): Promise<Note[]> {
  const { reader, values, t } = form.state;
  if (!reader) return [{ level: 'error', text: t('dialog.chooseReader') }];
  const deployed = await deployedAs(t, reader);
  const { tags } = await (deployed
    ? askRuntime<{ tags: Tag[] }>(t, `readers/${encodeURIComponent(deployed.id)}/tags`, {})
    : askRuntime<{ tags: Tag[] }>(t, 'detect', settingsOf(reader)));
  if (tags.length === 0) return [{ level: 'warning', text: t('dialog.noTag') }];
  const listed = fixedValues(watchSpec, values)('uids') ?? [];
  const typed = Array.isArray(values.uids) ? values.uids.map(textOf) : [textOf(values.uids).trimEnd()];
  const added = tags.map(({ uid }) => uid).filter((uid) => !listed.includes(uid));
  if (added.length > 0) form.set('uids', [...typed, ...added].filter(Boolean).join('\n'));
  return tags.map((tag) => ({
    level: 'success',
    text: t('dialog.listed', { uid: tag.uid, type: chipLabel(tag) }),
  }));
}

export const watchDialog: Dialog = {
  spec: watchSpec,
  fixedOnly: true,
  hasKeyRing: true,
  outputs: ['arrived', 'left'],
  fields: ({ values, t }) => ({
    hold: noted(fields.hold, t('hint.hold')),
    repeat: noted(fields.repeat, t('hint.repeat')),
    resting: noted(fields.resting, t('hint.resting')),
    topic: noted(fields.topic, t('hint.topic')),
    idFormat: {
      ...fields.idFormat,
      choiceLabel(choice) {
        const format = ID_FORMATS.find((each) => each === choice);
        return joinLabel(t(`choice.idFormat.${choice}`), format && `(${formatId(SAMPLE_UID, format)})`);
      },
    },
    ndef: fields.ndef,
    ...(fixedValues(watchSpec, values)('ndef') && { keys: KEY_RING }),
    uids: { ...fields.uids, control: 'list', placeholder: t('hint.uids') },
    tagTypes: tagTypesView({ values, t }),
  }),
  label({ values, t }) {
    const fixed = fixedValues(watchSpec, values);
    const types = fixed('tagTypes')?.map((code) => typeLabel(code, t));
    const filters = [fixed('uids'), types].find((list) => list?.length) ?? [];
    if (filters.length === 0) return t('node.watch');
    return joinLabel(t('label.watch'), filters[0], filters.length > 1 && `+${filters.length - 1}`);
  },
  prepare(form) {
    const [button, report] = [
      form.root.find('#stronglink-use-tag'),
      form.root.find('#stronglink-use-tag-report'),
    ];
    askButton(button, report, form.state.t('dialog.looking'), () => addTagsOnReader(form));
  },
};
