// Writes a dump file back. Nothing is written before its preview has been agreed to.
import { messageOf } from '../../../src/base/errors';
import { parseDump } from '../../../src/formats/dump/dump';
import { checkFileSize } from '../../../src/formats/text-file';
import type { RestoreResult } from '../../../src/operations/dump/restore';
import type { RestoreQuestion } from '../../admin/write-api';
import type { Translate } from '../context';
import type { Desk } from '../desk';
import { button, checkbox, element, fill, fold, note, warning } from '../dom';
import { tagName } from '../tag-name';
import { TagChange, type Writer } from './tag-change';

const BLOCKS_NAMED = 6;

function blockList(t: Translate, blocks: number[]): string {
  const named =
    blocks.length > BLOCKS_NAMED ? [...blocks.slice(0, BLOCKS_NAMED - 2), '…', blocks.at(-1)] : blocks;
  return t(blocks.length === 1 ? 'restore.block' : 'restore.blocks', { numbers: named.join(', ') });
}

/** What `confirm` would add, in words. */
function specialsOf(t: Translate, { special, changesRegisters }: RestoreQuestion): string[] {
  const parts = Object.entries(special).map(([role, blocks]) =>
    t(`restore.special.${role}`, { blocks: blockList(t, blocks) }),
  );
  return changesRegisters ? [...parts, t('restore.special.registers')] : parts;
}

function resultOf(t: Translate, { written, reasons }: RestoreResult): HTMLElement[] {
  const skipped = Object.entries(reasons).map(([reason, blocks]) =>
    note(t(`restore.skipped.${reason}`, { blocks: blockList(t, blocks) })),
  );
  return [element('strong', '', t('restore.done', { number: written.length })), ...skipped];
}

export function restoreView(desk: Desk): Writer {
  const { t } = desk;
  const change = new TagChange(desk);
  const picker = Object.assign(element('input', ''), { type: 'file', hidden: true });
  const fileName = element('p', 'note', t('restore.hint'));
  const start = button('restore-start primary', t('restore.start'), () => change.begin(restore));
  let base64 = '';
  start.hidden = true;

  async function take(file: File): Promise<void> {
    start.hidden = true;
    fill(fileName, file.name);
    try {
      checkFileSize(file.size, 'dump');
      const bytes = Buffer.from(await file.arrayBuffer());
      parseDump(bytes);
      base64 = bytes.toString('base64');
      start.hidden = false;
    } catch (error) {
      change.tell(warning(messageOf(error)));
    }
  }

  async function restore(): Promise<void> {
    const file = { base64 };
    const preview = await change.send<RestoreQuestion>('restore/preview', file);
    if (!preview) return;
    const { tag, dumpUid, dataBlocks } = preview;
    const specials = specialsOf(t, preview);
    const confirm = checkbox(t('restore.confirm'), t('restore.confirmHint'));
    const name = element('div', 'tag', tagName(tag));
    const isAgreed = await change.question.ask(
      t('restore.agree'),
      name,
      dumpUid !== undefined && dumpUid !== tag.uid && note(t('restore.otherTag', { uid: dumpUid })),
      warning(t('restore.data', { number: dataBlocks })),
      specials.length > 0 &&
        element(
          'div',
          '',
          note(t('restore.specials')),
          element('ul', 'specials', ...specials.map((text) => element('li', '', text))),
          confirm.root,
        ),
    );
    if (!isAgreed) return;
    const result = await change.send<RestoreResult>(
      'restore',
      { ...file, confirm: confirm.input.checked },
      tag.uid,
    );
    desk.changed(tag.uid);
    if (result) change.tell(element('div', 'done', name, ...resultOf(t, result)));
  }

  picker.addEventListener('change', () => {
    const file = picker.files?.[0];
    // Otherwise choosing the same file again would not count as a change.
    picker.value = '';
    if (file) change.begin(() => take(file));
  });
  const choose = button('restore-file', t('restore.choose'), () => picker.click());
  const root = fold('section restore', t('restore.title'), () => [
    fileName,
    change.choice,
    element('div', 'choices', choose, start, picker),
    change.root,
  ]);
  root.addEventListener('toggle', () => root.open || change.stop());
  return { root, show: change.show, stop: () => change.stop() };
}
