// The RFID tab of the sidebar: the chosen reader's panel, around the lists and the journal that all readers share.
import type { EditorRED } from 'node-red';
import { LEASE_TIME, LIVE_TOPIC, type LiveView, type ReaderSummary } from '../admin/api';
import { journalView } from '../purse/journal-view';
import { contextOf, isRefusal } from './context';
import { element, fill, note, offer, onChange, warning } from './dom';
import { whileInSight } from './in-sight';
import { listsView } from './lists/lists-view';
import { PLACES, readerPanel, type ReaderPanel } from './reader-panel';

const TAB_ID = 'stronglink';
const SHOW_ACTION = 'stronglink:show-rfid-tab';

interface Remark {
  problem?: string;
  isEmpty?: boolean;
  mayWrite?: boolean;
}

/** For the action list and a shortcut. The focus goes along, since the way there by Tab is long. */
function addShowAction(RED: EditorRED, root: HTMLElement, label: string): void {
  // Node-RED's types lack the options.
  const actions: { add(name: string, handler: () => void, options: { label: string }): void } = RED.actions;
  const show = (): void => {
    RED.sidebar.show(TAB_ID);
    root.focus();
  };
  root.tabIndex = -1;
  RED.actions.remove(SHOW_ACTION);
  actions.add(SHOW_ACTION, show, { label });
}

export function registerSidebar(RED: EditorRED): void {
  const context = contextOf(RED);
  const { t } = context;
  const choice = element('select', 'readers');
  const places = {
    phase: element('div', ''),
    pinned: element('div', 'pinned'),
    before: element('div', ''),
    after: element('div', ''),
  };
  const header = element('div', 'header', choice, places.phase);
  const remark = element('div', 'remark');
  const journal = journalView(context);
  const body = element(
    'div',
    'body',
    remark,
    places.before,
    listsView(context, () => (header.hidden ? [] : (panel?.tags() ?? []))).root,
    journal.root,
    places.after,
  );
  const root = element('div', 'root', header, places.pinned, body);
  choice.setAttribute('aria-label', t('reader'));
  header.hidden = true;
  let panel: ReaderPanel | undefined;

  const showChoices = onChange((choices: [string, string][]) => {
    offer(choice, choices);
    header.hidden = choices.length === 0;
  });
  const showRemark = onChange(({ problem, isEmpty, mayWrite }: Remark) =>
    fill(
      remark,
      problem && warning(problem),
      isEmpty && note(t('noReaders')),
      !problem && !mayWrite && note(t('readOnly')),
    ),
  );

  function hidePanel(isHidden: boolean): void {
    for (const name of PLACES) places[name].hidden = isHidden;
  }

  async function refresh(): Promise<void> {
    journal.show();
    if (!RED.user.hasPermission('stronglink.read')) return showRemark({ problem: t('denied') });
    const readers = await context.ask<ReaderSummary[]>('readers');
    // What is on show is then out of date, and a tag could be taken to be there when it is not.
    if (isRefusal(readers)) {
      hidePanel(true);
      panel?.stopWriting('abandoned');
      return showRemark({ problem: readers.error.message });
    }
    showRemark({ isEmpty: readers.length === 0, mayWrite: RED.user.hasPermission('stronglink.write') });
    const wanted = panel?.id;
    const isKept = choice.value === '' && readers.some(({ id }) => id === wanted);
    showChoices(readers.map(({ id, name }) => [id, name]));
    // There is a moment in each deploy without readers, which must not cost the choice or the memory map.
    if (isKept && wanted) choice.value = wanted;
    const chosen = readers.find(({ id }) => id === choice.value);
    hidePanel(!chosen);
    if (!chosen) return panel?.stopWriting('deployed');
    if (panel?.id !== chosen.id) {
      panel?.close();
      panel = readerPanel(context, chosen.id);
      for (const name of PLACES) fill(places[name], ...panel.parts[name]);
    }
    await panel.renew(chosen);
  }

  const sight = whileInSight(root, LEASE_TIME / 4, refresh, () => panel?.stopWriting('hidden'));
  choice.addEventListener('change', () => sight.hurry());
  RED.comms.subscribe(LIVE_TOPIC, (_topic, view: LiveView) => {
    if (sight.isInSight && view.id === panel?.id) panel.show(view);
  });

  // The script runs again when the package is disabled and enabled in the palette.
  if (RED.sidebar.containsTab(TAB_ID)) RED.sidebar.removeTab(TAB_ID);
  addShowAction(RED, root, t('show'));
  RED.sidebar.addTab({
    id: TAB_ID,
    name: t('name'),
    label: t('label'),
    iconClass: 'fa fa-id-card-o',
    content: root,
    enableOnEdit: true,
    action: SHOW_ACTION,
  });
}
