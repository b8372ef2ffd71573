// The inside of one tag, read on request: purses, NDEF records, the memory map, and a dump to download.
import { DUMP_FORMATS } from '../../src/formats/dump/dump';
import type { Tag } from '../../src/tags/tag';
import type { Download, PurseView, TagContents } from '../admin/api';
import { isRefusal, type Translate } from './context';
import type { Desk } from './desk';
import { button, element, fill, fold, labelled, note, offer, section, warning } from './dom';
import { JobBar } from './job-bar';
import { memoryMap } from './memory-map';
import { holdsPassword, ndefList } from './ndef-list';
import { tagName } from './tag-name';

export interface ContentsView {
  root: HTMLElement;
  read(tag: Tag): Promise<void>;
  /** Takes away what is on show, if it is of this tag. */
  forget(uid: string): void;
  cancel(): void;
}

function save({ filename, base64 }: Download): void {
  const link = element('a', '');
  link.href = `data:application/octet-stream;base64,${base64}`;
  link.download = filename;
  link.click();
}

function hasPassword(ndef: TagContents['ndef']): boolean {
  return ndef !== undefined && 'records' in ndef && holdsPassword(ndef.records);
}

function purseLine(t: Translate, purse: PurseView): HTMLElement {
  const title = element('strong', '', t('balance.title', { sector: purse.sector }));
  if (isRefusal(purse)) return element('div', 'balance', title, warning(purse.error.message));
  const amount = element('span', '', t('balance.amount', { balance: purse.balance }));
  return element(
    'div',
    'balance',
    element('div', 'heading', title, amount),
    purse.needsRepair && note(t('balance.repair')),
  );
}

export function contentsView(desk: Desk): ContentsView {
  const { t } = desk;
  const job = new JobBar(desk);
  const format = element('select', 'format');
  const remark = element('div', '');
  const hint = note(t('memory.hint'));
  const result = element('div', '', hint);
  const root = section('contents', t('memory.title'), job.root, remark, result);
  let shown: string | undefined;
  offer(
    format,
    DUMP_FORMATS.map((name) => [name, t(`format.${name}`)]),
  );

  async function request<T extends object>(route: string, fields: object): Promise<T | undefined> {
    fill(remark);
    const running = job.run<T>(desk.path(route), { ...fields, keys: desk.keys() });
    job.root.scrollIntoView({ block: 'nearest' });
    const answer = await running;
    if (!answer || !isRefusal(answer)) return answer;
    fill(remark, warning(answer.error.message));
    return undefined;
  }

  async function download(uid: string): Promise<void> {
    const file = await request<Download>('dump', { uid, format: format.value });
    if (!file) return;
    save(file);
    const blocks = [...new Set(file.unknown.map(({ block }) => block))].join(', ');
    fill(remark, blocks === '' ? note(t('dump.saved')) : warning(t('dump.zeros', { blocks })));
  }

  /** The map is long, and spells out a password, so it is drawn only when it is opened. */
  function memoryOf({ tag, memory, ndef }: TagContents): HTMLElement[] {
    if (isRefusal(memory)) return [warning(memory.error.message)];
    const isPartial = memory.blocks.some(({ role }) => role === 'unreadable');
    const start = button('download', t('dump.download'), () => download(tag.uid));
    return [
      ...(isPartial ? [note(t('memory.partial'))] : []),
      element('div', 'line', labelled(t('dump.format'), format), start),
      fold('part memory', t(hasPassword(ndef) ? 'memory.mapWithPassword' : 'memory.map'), () => [
        memoryMap(t, memory.blocks),
      ]),
    ];
  }

  async function read({ uid }: Tag): Promise<void> {
    const wasMapOpen = result.querySelector('details')?.open;
    root.open = true;
    fill(result);
    const contents = await request<TagContents>('contents', { uid });
    if (!contents) return;
    const { tag, label, ndef, purses } = contents;
    shown = tag.uid;
    fill(
      result,
      element('div', 'tag', tagName(tag, { label, time: Date.now() })),
      ...purses.map((purse) => purseLine(t, purse)),
      ndef && ndefList(desk, ndef),
      ...memoryOf(contents),
    );
    const map = result.querySelector('details');
    if (map && wasMapOpen) map.open = !hasPassword(ndef);
    root.scrollIntoView({ block: 'nearest' });
  }

  function forget(uid: string): void {
    if (uid === shown) fill(result, hint);
  }

  return { root, read, forget, cancel: () => job.cancel() };
}
