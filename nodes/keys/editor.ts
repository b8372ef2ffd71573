// The key ring. Node-RED reads and writes its credential in a hidden text area; the visible one starts empty.
import { messageOf } from '../../src/base/errors';
import { isMissing } from '../../src/base/parse-values';
import { keyFileText, listOfLines, readKeyList } from '../../src/formats/key-list';
import { checkFileSize } from '../../src/formats/text-file';
import { leaveAbsent, type EditedNode } from '../common/editor/definition';
import type { Note } from '../common/editor/dialog';
import { showNotes } from '../common/editor/notes';
import { isVariable, textOf } from '../common/editor/values';
import { translatorOf, type Speaker, type Translate } from '../common/editor/words';
import { markLines, scrollToLine } from './editor-lines';

type KeysNode = EditedNode & { credentials?: { keys?: string; has_keys?: boolean } };

const CREDENTIAL = '#node-config-input-keys';

interface Verdict {
  /** The first is an error if the ring would not work. */
  notes: Note[];
  badLines: number[];
}

function verdictOn(list: string, t: Translate): Verdict {
  if (isVariable(list)) return { notes: [{ level: 'hint', text: t('keys.variable') }], badLines: [] };
  try {
    const { keys, badLines } = readKeyList(list);
    const notes: Note[] = [
      keys.length > 0
        ? { level: 'success', text: t('keys.count', { number: keys.length }) }
        : { level: 'error', text: t('keys.empty') },
    ];
    if (badLines.length > 0)
      notes.push({ level: 'warning', text: t('keys.badLines', { lines: listOfLines(badLines) }) });
    return { notes, badLines };
  } catch (error) {
    return { notes: [{ level: 'error', text: messageOf(error) }], badLines: [] };
  }
}

async function textIn(file: File): Promise<string> {
  checkFileSize(file.size, 'key list');
  return keyFileText(Buffer.from(await file.arrayBuffer()));
}

function prepare(node: KeysNode): void {
  const t = translatorOf(node);
  $('#node-config-dialog-edit-form').addClass('stronglink-form');
  const [credential, area, notes] = [$(CREDENTIAL), $('#stronglink-keys-list'), $('#stronglink-keys-notes')];
  const stored = textOf(credential.val());
  area.attr('placeholder', t(stored ? 'keys.replace' : 'keys.example'));

  const update = (): number[] => {
    const typed = textOf(area.val());
    const untouched: Note = stored
      ? (pendingProblem(node) ?? { level: 'success', text: t('keys.stored') })
      : { level: 'hint', text: t('keys.empty') };
    const verdict = isMissing(typed) ? { notes: [untouched], badLines: [] } : verdictOn(typed, t);
    const isInvalid = verdict.notes[0].level === 'error';
    credential.val(isMissing(typed) ? stored : typed);
    area.attr('aria-invalid', String(isInvalid));
    area.closest('.form-row').toggleClass('stronglink-invalid', isInvalid);
    markLines(area, verdict.badLines);
    showNotes(notes, [...verdict.notes, { level: 'hint', text: t('keys.hint') }]);
    return verdict.badLines;
  };
  area.on('input', () => void update());
  update();

  const picker = $<HTMLInputElement>('#stronglink-keys-file');
  $('#stronglink-keys-load').on('click', () => picker.trigger('click'));
  picker.on('change', () => {
    const file = picker[0].files?.[0];
    if (!file) return;
    textIn(file).then(
      (text) => {
        area.val(text);
        scrollToLine(area, update().at(0) ?? 1);
      },
      (error: unknown) => showNotes(notes, [{ level: 'error', text: messageOf(error) }]),
    );
    // Otherwise choosing the same file again would not count as a change.
    picker.val('');
  });
}

/** The editor holds a list only from when it is typed until it is deployed. */
function pendingProblem(node: KeysNode): Note | undefined {
  const list = node.credentials?.keys;
  const verdict = list ? verdictOn(list, translatorOf(node)).notes[0] : undefined;
  return verdict?.level === 'error' ? verdict : undefined;
}

export const keysDefinition = {
  category: 'config',
  defaults: {
    name: { value: '' },
    // Never set. It marks the node as invalid, which Node-RED does not do for a credential.
    list: {
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- A text is shown only with two parameters.
      validate(this: KeysNode, _value: unknown, _options: unknown): string | true {
        return pendingProblem(this)?.text ?? true;
      },
    },
  },
  credentials: { keys: { type: 'password' } },
  paletteLabel(this: Speaker): string {
    return translatorOf(this)('node.keys');
  },
  label(this: KeysNode): string {
    return textOf(this.name) || translatorOf(this)('node.keys');
  },
  oneditprepare(this: KeysNode): void {
    prepare(this);
  },
  oneditsave(this: KeysNode): void {
    leaveAbsent($('#node-config-input-name'), this.name);
    leaveAbsent($(CREDENTIAL), undefined);
  },
};
