// Everything that the sidebar shows of one list.
import type { Entry } from '../../../src/formats/list/entry';
import type { Tag } from '../../../src/tags/tag';
import type { Refusal } from '../../admin/api';
import type { ListEntries, ListState } from '../../list/api';
import { isRefusal, type Context } from '../context';
import { button, element, fill, onChange, warning } from '../dom';
import { entryForm } from './entry-form';
import { entryTable } from './entry-table';
import { listContextOf, type ListContext } from './list-context';
import { logView } from './log-view';
import { problemsView, unknownView } from './notices';
import { transferView } from './transfer-view';

export interface ListPanel {
  id: string;
  root: HTMLElement;
  /** Called again and again while the panel is in sight. */
  renew(): Promise<void>;
}

const MOST_DATA_KEYS = 6;

/** The properties of `data` that the list's entries have, for a new one to be offered too. */
function usualKeys(entries: Entry[]): string[] {
  return [...new Set(entries.slice(-100).flatMap(({ data }) => Object.keys(data)))].slice(0, MOST_DATA_KEYS);
}

/** They come in parts, which must all be of one revision. */
async function allEntries({ ask }: ListContext): Promise<ListEntries | Refusal> {
  let whole: ListEntries | undefined;
  while (!whole || whole.entries.length < whole.count) {
    const offset: number = whole?.entries.length ?? 0;
    const part = await ask<ListEntries>(`entries?offset=${offset}`);
    if (isRefusal(part)) return part;
    if (!whole) whole = part;
    else if (part.revision === whole.revision) whole.entries.push(...part.entries);
    else whole = undefined;
  }
  return whole;
}

export function listPanel(context: Context, id: string, present: () => Tag[]): ListPanel {
  const report = element('p', 'note');
  report.setAttribute('role', 'status');
  const list = listContextOf(context, id, async (text) => {
    await renew();
    report.textContent = text;
  });
  let known: ListEntries = { revision: '', count: 0, entries: [] };
  let timezone = '';

  const formBox = element('div', '');
  function openForm(subject: Entry | string): void {
    const opener = document.activeElement;
    const onClose = (): void => {
      fill(formBox);
      (opener instanceof HTMLElement && opener.isConnected ? opener : add).focus();
    };
    const form = entryForm(list, { subject, timezone, dataKeys: usualKeys(known.entries), onClose });
    report.textContent = '';
    fill(formBox, form.root);
    form.focus();
  }

  const add = button('add', list.t('add'), () => openForm(''));
  const [problems, unknown] = [problemsView(list), unknownView(list, openForm)];
  const [table, log] = [entryTable(list, add, openForm), logView(list)];
  const failure = element('div', '');
  const content = element(
    'div',
    '',
    problems.root,
    unknown.root,
    formBox,
    report,
    table.root,
    log.root,
    transferView(list),
  );
  const showFailure = onChange((message?: string) => {
    fill(failure, message && warning(message));
    content.hidden = message !== undefined;
  });

  async function renew(): Promise<void> {
    const state = await list.ask<ListState>('state');
    if (isRefusal(state)) return showFailure(state.error.message);
    if (state.revision !== known.revision) {
      const entries = await allEntries(list);
      if (isRefusal(entries)) return showFailure(entries.error.message);
      known = entries;
      table.show(known.entries);
    }
    timezone = state.timezone;
    showFailure(undefined);
    problems.show(state);
    const unlisted = present().filter(({ uid }) => !known.entries.some((entry) => entry.uid === uid));
    unknown.show({ present: unlisted.map(({ uid }) => uid), checked: state.unknown });
    await log.renew();
  }

  return { id, root: element('div', '', failure, content), renew };
}
