// The Detect button, and the model that it or the deployed reader has found.
import type { Detected } from '../admin/api';
import { chipLabel } from '../common/chip-labels';
import { askRuntime } from '../common/editor/admin';
import { askButton } from '../common/editor/ask-button';
import type { Note, OpenForm, State } from '../common/editor/dialog';
import { showNotes } from '../common/editor/notes';
import { asModel, deployedAs, settingsOf } from '../common/editor/reader-model';
import { isVariable, textOf, type Values } from '../common/editor/values';
import type { Translate } from '../common/editor/words';

function reportOf({ model, baud, firmware, tags }: Detected, t: Translate): Note[] {
  const found = [model, baud && t('dialog.baud', { baud }), firmware && `“${firmware}”`].filter(Boolean);
  const notes: Note[] = [{ level: 'success', text: t('dialog.found', { reader: found.join(', ') }) }];
  for (const tag of tags)
    notes.push({ level: 'success', text: t('dialog.tag', { uid: tag.uid, type: chipLabel(tag) }) });
  if (tags.length === 0) notes.push({ level: 'hint', text: t('dialog.noTag') });
  if (model.endsWith('-family')) notes.push({ level: 'hint', text: t('dialog.chooseModel') });
  return notes;
}

/** Only a deployed reader knows what an environment variable stands for. */
async function requestOf({ values, saved, t }: State): Promise<Values> {
  const settings = Object.entries(settingsOf(values)).filter(([, value]) => !isVariable(value));
  if (!isVariable(values.port)) return Object.fromEntries(settings);
  const deployed = values.port === saved.port ? await deployedAs(t, saved) : undefined;
  if (!deployed) throw new Error(t('dialog.deployFirst'));
  return { ...Object.fromEntries(settings), port: deployed.port };
}

export function prepareDetect(form: OpenForm): void {
  const { t, values, saved } = form.state;
  const report = form.root.find('#stronglink-detect-report');
  const connection = (): string => [values.port, values.model, values.baud].map(textOf).join('\n');

  // What was found on one port says nothing of another.
  let shown = connection();
  form.onChange(() => {
    if (shown === connection()) return;
    shown = connection();
    showNotes(report, []);
    form.useReader({});
  });

  const opened = connection();
  void deployedAs(t, saved).then((deployed) => {
    if (deployed && opened === connection()) form.useReader({ model: asModel(deployed.model) });
  });

  askButton(form.root.find('#stronglink-detect'), report, t('dialog.detecting'), async () => {
    const asked = connection();
    const detected = await askRuntime<Detected>(t, 'detect', await requestOf(form.state));
    if (asked !== connection()) return [];
    form.useReader({ model: asModel(detected.model) });
    return reportOf(detected, t);
  });
}
