// The sidebar's section for the purse journal, which all readers share.
import { isRefusal, type Context } from '../sidebar/context';
import { button, element, fill, note, section, warning, type View } from '../sidebar/dom';
import type { JournalExport } from './journal-route';

const FILE_NAME = 'purse-journal.csv';
const DOWNLOAD_TIME = 60_000;

function save(csv: string): void {
  const link = element('a', '');
  link.href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
  link.download = FILE_NAME;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_TIME);
}

/** It is in sight while the editor has a purse node, and the user may have the journal. */
export function journalView(context: Context): View<void> {
  const { RED, t } = context;
  const remark = element('div', '', note(t('purse.hint')));
  const start = button('download', t('purse.download'), download);
  const root = section('purse', t('purse.title'), element('div', 'line', start), remark);
  root.hidden = true;

  async function download(): Promise<void> {
    start.disabled = true;
    const answer = await context.ask<JournalExport>('purse/journal');
    start.disabled = false;
    if (isRefusal(answer)) return fill(remark, warning(answer.error.message));
    if (answer.count === 0) return fill(remark, note(t('purse.empty')));
    save(answer.csv);
    fill(remark, note(t('purse.saved', { rows: answer.count, open: answer.open })));
  }

  function show(): void {
    const hasPurse = RED.nodes.filterNodes({ type: 'stronglink-purse' }).length > 0;
    root.hidden = !hasPurse || !RED.user.hasPermission('stronglink.write');
  }

  return { root, show };
}
