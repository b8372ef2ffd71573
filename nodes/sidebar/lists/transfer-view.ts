// Import and export. An import changes nothing until its preview has been accepted.
import { messageOf } from '../../../src/base/errors';
import { checkImportSize, LIST_FORMATS, type ListFormat } from '../../../src/formats/list/limits';
import { UPLOAD_PART, type Preview } from '../../list/api';
import { isRefusal } from '../context';
import { button, element, fill, labelled, note, offer, warning } from '../dom';
import { inputOf, named, type ListContext } from './list-context';
import { changesAnything, previewParts } from './preview';

const ID_FORMATS = ['hex', 'reversed', 'decimal', 'reversed-decimal'];

function save(filename: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(element('a', ''), { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function transferView({ t, ask, changed }: ListContext): HTMLElement {
  const picker = Object.assign(named(inputOf('file'), t('import')), { hidden: true });
  const choose = button('import', t('import'), () => picker.click());
  const replace = inputOf('checkbox');
  const idFormat = element('select', '');
  offer(
    idFormat,
    ID_FORMATS.map((format) => [format, t(`idFormat.${format}`)]),
  );
  const fileName = element('strong', '');
  const outcome = element('div', 'preview');
  outcome.setAttribute('aria-live', 'polite');
  const pending = element(
    'div',
    '',
    fileName,
    labelled(t('replace'), replace),
    labelled(t('uidsAre'), idFormat),
  );
  pending.hidden = true;
  let upload = '';
  /** Counts the requests, so that a late answer to an earlier one is dropped. */
  let latest = 0;

  async function answerTo<T extends object>(route: string, body?: object): Promise<T> {
    const answer = await ask<T>(route, body);
    if (isRefusal(answer)) throw new Error(answer.error.message);
    return answer;
  }

  function attempt(work: Promise<void>): void {
    work.catch((error: unknown) => fill(outcome, warning(messageOf(error))));
  }

  function close(): void {
    latest++;
    pending.hidden = true;
    fill(outcome);
    choose.focus();
  }

  async function apply(order: object): Promise<void> {
    fill(outcome, note(t('working')));
    const { imported } = await answerTo<{ imported: number }>('import', order);
    close();
    await changed(t('imported', { number: imported }));
  }

  async function showPreview(): Promise<void> {
    const mine = ++latest;
    const order = { upload, replace: replace.checked, idFormat: idFormat.value };
    fill(outcome, note(t('working')));
    const preview = await answerTo<Preview>('preview', order);
    if (mine !== latest) return;
    const accept = button('apply', t('apply'), () =>
      attempt(apply({ ...order, revision: preview.revision })),
    );
    const buttons = element(
      'div',
      'line',
      changesAnything(preview) && accept,
      button('cancel', t('cancel'), close),
    );
    fill(outcome, ...previewParts(t, preview), buttons);
  }

  async function send(file: File): Promise<void> {
    const mine = ++latest;
    const name = Math.random().toString(36).slice(2);
    pending.hidden = true;
    checkImportSize(file.size, Buffer.from(await file.slice(0, UPLOAD_PART).arrayBuffer()));
    fill(outcome, note(t('working')));
    const bytes = Buffer.from(await file.arrayBuffer());
    for (let offset = 0; offset === 0 || offset < bytes.length; offset += UPLOAD_PART)
      await answerTo('upload', {
        upload: name,
        offset,
        base64: bytes.toString('base64', offset, offset + UPLOAD_PART),
      });
    if (mine !== latest) return;
    upload = name;
    fileName.textContent = file.name;
    pending.hidden = replace.checked = false;
    await showPreview();
  }

  async function download(format: ListFormat): Promise<void> {
    const { filename, text } = await answerTo<{ filename: string; text: string }>(`export?format=${format}`);
    save(filename, text);
  }

  picker.addEventListener('change', () => {
    const file = picker.files?.[0];
    // Otherwise choosing the same file again would not count as a change.
    picker.value = '';
    if (file) attempt(send(file));
  });
  pending.addEventListener('change', () => attempt(showPreview()));
  const exports = LIST_FORMATS.map((format) =>
    button('export', t('export', { format: format.toUpperCase() }), () => attempt(download(format))),
  );
  const tools = element('div', 'choices', choose, ...exports, picker);
  return element('details', 'part transfer', element('summary', '', t('transfer')), tools, pending, outcome);
}
