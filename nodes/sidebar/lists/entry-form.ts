// Adds, changes or removes one entry.
import type { Entry } from '../../../src/formats/list/entry';
import { isRandomUid } from '../../../src/formats/list/uid';
import { isSame, knownValue } from '../../common/editor/values';
import { uidField } from '../../common/field-spec';
import { isRefusal } from '../context';
import { button, element, fill, labelled, note, onChange, warning } from '../dom';
import { dataRows } from './data-rows';
import { inputOf, named, type ListContext } from './list-context';

export interface FormOptions {
  /** An entry, or the UID of a new one, which may be empty. */
  subject: Entry | string;
  timezone: string;
  dataKeys: string[];
  onClose: () => void;
}

export function entryForm(list: ListContext, options: FormOptions): { root: HTMLElement; focus(): void } {
  const { t } = list;
  const { subject, timezone, dataKeys, onClose } = options;
  const isNew = typeof subject === 'string';
  const entry: Partial<Entry> = isNew ? { uid: subject } : subject;
  const texts = {
    uid: inputOf('text', entry.uid),
    name: inputOf('text', entry.name),
    groups: inputOf('text', entry.groups?.join(', ')),
    validFrom: inputOf('text', entry.validFrom?.replace('T', ' '), t('datePattern')),
    validUntil: inputOf('text', entry.validUntil?.replace('T', ' '), t('datePattern')),
    hours: inputOf('text', entry.hours?.replaceAll('\n', '; '), 'Mon-Fri 08:00-18:00'),
  };
  texts.uid.readOnly = !isNew;
  const enabled = Object.assign(inputOf('checkbox'), { checked: entry.enabled ?? true });
  const data = dataRows(t, entry.data ?? {}, dataKeys);
  const read = (): Record<string, unknown> => ({
    ...Object.fromEntries(Object.entries(texts).map(([name, input]) => [name, input.value])),
    enabled: enabled.checked,
    data: data.read(),
  });
  const untouched = read();

  const [random, failure] = [element('div', ''), element('div', '')];
  const showRandom = onChange((isRandom: boolean) => fill(random, isRandom && warning(t('random'))));
  const checkUid = (): void =>
    showRandom(isRandomUid(knownValue(uidField, 'uid', { value: texts.uid.value }) ?? ''));
  texts.uid.addEventListener('input', checkUid);
  checkUid();

  let isBusy = false;
  async function send(route: string, body: object, report: string): Promise<void> {
    if (isBusy) return;
    isBusy = true;
    const answer = await list.ask<object>(route, { ...body, uid: texts.uid.value });
    if (isRefusal(answer)) fill(failure, warning(answer.error.message));
    else await list.changed(report).then(onClose);
    isBusy = false;
  }

  /** Only what was edited, so that what someone else has changed meanwhile stays. */
  function save(): Promise<void> {
    const edited = Object.entries(read()).filter(([name, value]) => !isSame(value, untouched[name]));
    return send('set', { ...Object.fromEntries(edited), isNew }, t('saved'));
  }

  const remove = button('remove', t('remove'), () => {
    if (remove.textContent === t('reallyRemove')) void send('remove', {}, t('removedOne'));
    remove.textContent = t('reallyRemove');
  });
  const submit = Object.assign(
    button('save', t('save'), () => undefined),
    { type: 'submit' },
  );
  const root = element(
    'form',
    'entry-form',
    labelled(t('uid'), texts.uid),
    random,
    labelled(t('name'), texts.name),
    labelled(t('enabled'), enabled),
    ...(['groups', 'validFrom', 'validUntil', 'hours'] as const).map((name) =>
      labelled(t(name), texts[name]),
    ),
    note(`${t('timezone')} ${timezone}`),
    element('fieldset', '', element('legend', '', t('data')), data.root),
    failure,
    element('div', 'line', submit, button('cancel', t('cancel'), onClose), !isNew && remove),
  );
  root.addEventListener('submit', (event) => {
    event.preventDefault();
    void save();
  });
  root.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    // The editor's own handler fails on an element that has left the page.
    event.stopPropagation();
    onClose();
  });
  return {
    root: named(root, t(isNew ? 'add' : 'edit')),
    focus: () => (entry.uid ? texts.name : texts.uid).focus(),
  };
}
