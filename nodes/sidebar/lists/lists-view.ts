// The sidebar's section for tag lists. It needs no reader, and is hidden while there is no list to show.
import { type ListSummary } from '../../list/api';
import type { Tag } from '../../../src/tags/tag';
import { isRefusal, type Context } from '../context';
import { element, fill, labelled, offer, onChange, section } from '../dom';
import { whileInSight } from '../in-sight';
import { listWords } from './list-context';
import { listPanel, type ListPanel } from './list-panel';

/** Comms would reach users who may not see a list, so the page asks. */
const INTERVAL = 1000;

/** `present` gives the tags on the chosen reader. */
export function listsView(context: Context, present: () => Tag[]): { root: HTMLElement } {
  const t = listWords(context);
  const choice = element('select', '');
  const body = element('div', '');
  const whole = section('lists', t('title'), labelled(t('list'), choice), body);
  const root = element('div', '', whole);
  const showChoices = onChange((choices: [string, string][]) => offer(choice, choices));
  let panel: ListPanel | undefined;
  whole.hidden = true;

  async function refresh(): Promise<void> {
    const { user } = context.RED;
    if (!user.hasPermission('stronglink.write')) return;
    const lists = await context.ask<ListSummary[]>('lists');
    whole.hidden = isRefusal(lists) || lists.length === 0;
    // There is a moment in each deploy without lists, which must not cost what has been typed.
    if (isRefusal(lists) || whole.hidden) return;
    showChoices(lists.map(({ id, name }) => [id, name]));
    if (panel?.id !== choice.value) {
      panel = listPanel(context, choice.value, present);
      fill(body, panel.root);
    }
    if (whole.open) await panel.renew();
  }

  const sight = whileInSight(root, INTERVAL, refresh);
  choice.addEventListener('change', () => sight.hurry());
  whole.addEventListener('toggle', () => sight.hurry());
  return { root };
}
