// The RFID tab of the sidebar: a choice of the deployed readers, and a panel for the chosen one.
import type { EditorRED } from 'node-red';
import { LEASE_TIME, LIVE_TOPIC, type LiveView, type ReaderSummary } from '../admin/api';
import { journalView } from '../purse/journal-view';
import { contextOf, isRefusal } from './context';
import { element, fill, labelled, note, offer, onChange, warning } from './dom';
import { whileInSight } from './in-sight';
import { listsView } from './lists/lists-view';
import { readerPanel, type ReaderPanel } from './reader-panel';

const TAB_ID = 'stronglink';

export function registerSidebar(RED: EditorRED): void {
  const context = contextOf(RED);
  const { t } = context;
  const choice = element('select', 'readers');
  const header = element('div', 'header', labelled(t('reader'), choice));
  const remark = element('div', 'remark');
  const body = element('div', '');
  const journal = journalView(context);
  const root = element(
    'div',
    'root',
    header,
    remark,
    element('div', 'body', body, listsView(context).root),
    journal.root,
  );
  header.hidden = true;
  let panel: ReaderPanel | undefined;

  const showChoices = onChange((choices: [string, string][]) => {
    offer(choice, choices);
    header.hidden = choices.length === 0;
  });
  const showRemark = onChange(({ problem, isEmpty }: { problem?: string; isEmpty?: boolean }) =>
    fill(remark, problem && warning(problem), isEmpty && note(t('noReaders'))),
  );

  async function refresh(): Promise<void> {
    journal.show();
    if (!RED.user.hasPermission('stronglink.read')) return showRemark({ problem: t('denied') });
    const readers = await context.ask<ReaderSummary[]>('readers');
    // What is on show is then out of date, and a tag could be taken to be there when it is not.
    body.hidden = isRefusal(readers);
    if (isRefusal(readers)) return showRemark({ problem: readers.error.message });
    showRemark({ isEmpty: readers.length === 0 });
    const wanted = panel?.id;
    const isKept = choice.value === '' && readers.some(({ id }) => id === wanted);
    showChoices(readers.map(({ id, name }) => [id, name]));
    // There is a moment in each deploy without readers, which must not cost the choice or the memory map.
    if (isKept && wanted) choice.value = wanted;
    const chosen = readers.find(({ id }) => id === choice.value);
    body.hidden = !chosen;
    if (!chosen) return;
    if (panel?.id !== chosen.id) {
      panel?.close();
      panel = readerPanel(context, chosen.id);
      fill(body, panel.root);
    }
    await panel.renew(chosen);
  }

  const sight = whileInSight(root, LEASE_TIME / 4, refresh);
  choice.addEventListener('change', () => sight.hurry());
  RED.comms.subscribe(LIVE_TOPIC, (_topic, view: LiveView) => {
    if (sight.isInSight && view.id === panel?.id) panel.show(view);
  });

  // The script runs again when the package is disabled and enabled in the palette.
  if (RED.sidebar.containsTab(TAB_ID)) RED.sidebar.removeTab(TAB_ID);
  RED.sidebar.addTab({
    id: TAB_ID,
    name: t('name'),
    label: t('label'),
    iconClass: 'fa fa-id-card-o',
    content: root,
    enableOnEdit: true,
  });
}
