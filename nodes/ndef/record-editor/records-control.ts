// The dialog's control for `records`: a typed input that has the record editor among its types.
import { isMissing } from '../../../src/base/parse-values';
import type { Control } from '../../common/editor/control';
import { typedInputWith } from '../../common/editor/typed-input';
import { isLookup, isVariable, type Stored } from '../../common/editor/values';
import { draftsOf, emptyDraft, type Draft } from './drafts';
import { recordEditor } from './record-editor';

const EDITOR = 'editor';
const PASSWORD_ID = 'node-input-wifiPassword';

function draftsIn(stored: Stored): Draft[] | undefined {
  const { value, type } = stored;
  if (isMissing(value)) return type === 'json' ? [emptyDraft('url')] : undefined;
  if (isLookup(stored) || isVariable(value)) return undefined;
  if (typeof value !== 'string') return draftsOf(value);
  try {
    return type === 'json' ? draftsOf(JSON.parse(value)) : undefined;
  } catch {
    return undefined;
  }
}

const passwordInput = (): JQuery => $('.stronglink-wifi-password');

/** Node-RED saves the input that has the password's id, and counts even an empty one as a change. */
export function leaveEmptyPassword(): void {
  if (!passwordInput().val()) passwordInput().removeAttr('id');
}

export const recordsControl: Control = (box, options) => {
  const { stored, t } = options;
  const credential = passwordInput();
  const saved = String(credential.val() ?? '');
  const drafts = draftsIn(stored);
  for (const { kind, texts } of drafts ?? []) if (kind === 'wifi') texts.password ??= saved;

  const editor = recordEditor(t, drafts);
  const asType = { value: EDITOR, label: t('records.editor'), hasValue: false } as const;
  const readInput = typedInputWith(box, drafts ? { ...options, stored: {} } : options, {
    type: asType,
    isChosen: drafts !== undefined,
  });
  const isChosen = (): boolean => readInput().type === EDITOR;
  box.append(editor.root.prop('hidden', !isChosen()));
  box.on('change input', () => {
    editor.root.prop('hidden', !isChosen());
    if (!isChosen()) return;
    const password = editor.records().find((record) => record.password)?.password ?? '';
    if (password !== credential.val()) credential.attr('id', PASSWORD_ID).val(password);
  });

  let isEdited = false;
  editor.root.on('change input', () => (isEdited = true));
  return () => {
    if (!isChosen()) return readInput();
    // An edit of the password alone must also take one out of the flow file that was typed there as JSON.
    if (drafts && !isEdited) return stored;
    const records = editor.records().map((record) => ({ ...record, password: undefined }));
    return { value: records.length > 0 ? JSON.stringify(records) : '', type: 'json' };
  };
};
