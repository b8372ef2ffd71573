// A list's entries. They are searched and sorted in the page, and one page of them is drawn.
import type { Entry } from '../../../src/formats/list/entry';
import { button, element, fill, type View } from '../dom';
import { inputOf, named, type ListContext } from './list-context';

/** Few, so that the sections below the list stay within reach. */
const PAGE = 10;
const COLUMNS = ['name', 'uid', 'rules'] as const;
type Column = (typeof COLUMNS)[number];

const byName = new Intl.Collator(undefined, { numeric: true }).compare;
const byCode = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
/** Disabled entries first, then those that end soonest. */
const ruleKey = ({ enabled, validUntil = 'never', hours = '' }: Entry): string =>
  `${+enabled}${validUntil}${hours}`;
const ORDERS: Record<Column, (a: Entry, b: Entry) => number> = {
  name: (a, b) => byName(a.name, b.name),
  uid: (a, b) => byCode(a.uid, b.uid),
  rules: (a, b) => byCode(ruleKey(a), ruleKey(b)),
};

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** With hyphens at which a line does not break. */
function unbroken(text: string): string {
  return text.replace(/(?<=\d)T/, ' ').replaceAll('-', '\u2011');
}

function searchText({ uid, name, groups, validFrom, validUntil, hours, data }: Entry): string {
  const values = Object.values(data).map((value) => JSON.stringify(value));
  return folded([uid, name, ...groups, validFrom, validUntil, hours, ...values].join('\n'));
}

export function entryTable(
  list: ListContext,
  add: HTMLElement,
  onEdit: (entry: Entry) => void,
): View<Entry[]> {
  const { t } = list;
  let rows: { entry: Entry; text?: string }[] = [];
  let sorting: { column: Column; sign: 1 | -1 } = { column: 'name', sign: 1 };
  let page = 0;

  const search = named(inputOf('search', '', t('search')), t('search'));
  const body = element('tbody', '');
  const range = element('p', 'note');
  range.setAttribute('aria-live', 'polite');
  const [back, forward] = [
    button('back', t('previous'), () => draw(page - 1)),
    button('forward', t('next'), () => draw(page + 1)),
  ];
  const heads = COLUMNS.map((column) =>
    element(
      'th',
      '',
      linkButton(t(column), () => sortBy(column)),
    ),
  );

  function linkButton(label: string, onClick: () => void): HTMLButtonElement {
    const made = button('link', label, onClick);
    made.className = 'stronglink-sb-link';
    return made;
  }

  function rowOf(entry: Entry): HTMLElement {
    const { uid, name, groups, enabled, validFrom, validUntil, hours } = entry;
    const edit = named(
      linkButton(name || t('unnamed'), () => onEdit(entry)),
      `${t('edit')} ${name || uid}`,
    );
    edit.dataset.uid = uid;
    const rules = [
      !enabled && list.verdict('disabled'),
      validFrom && `${t('from')} ${unbroken(validFrom)}`,
      validUntil && `${t('until')} ${unbroken(validUntil)}`,
      hours && unbroken(hours),
    ].flatMap((rule) => (rule ? [element('div', '', rule)] : []));
    return element(
      'tr',
      enabled ? '' : 'disabled',
      element('td', '', edit, element('div', 'detail', groups.join(', '))),
      element('td', 'code', uid),
      element('td', 'detail', ...(rules.length > 0 ? rules : [t('always')])),
    );
  }

  function matching(): typeof rows {
    // A UID is found however it is spelled.
    const words = folded(search.value).split(/\s+/).filter(Boolean);
    const forms = words.map((word) => [word, word.replace(/^0x|[:-]/g, '') || word]);
    if (words.length === 0) return rows;
    return rows.filter((row) => {
      const text = (row.text ??= searchText(row.entry));
      return forms.every(([word, bare]) => text.includes(word) || text.includes(bare));
    });
  }

  function draw(wanted: number): void {
    const found = matching();
    const last = Math.max(0, Math.ceil(found.length / PAGE) - 1);
    page = Math.max(0, Math.min(wanted, last));
    const shown = found.slice(page * PAGE, (page + 1) * PAGE);
    const focused = body.querySelector<HTMLElement>(':focus')?.dataset.uid;
    fill(body, ...shown.map(({ entry }) => rowOf(entry)));
    body.querySelector<HTMLElement>(`[data-uid="${focused}"]`)?.focus();
    const numbers = { first: page * PAGE + 1, last: page * PAGE + shown.length, all: found.length };
    range.textContent = found.length > 0 ? t('range', numbers) : t(rows.length > 0 ? 'noMatch' : 'empty');
    // A button that is really disabled would lose the focus.
    for (const [pager, isAtEnd] of [
      [back, page === 0],
      [forward, page === last],
    ] as const) {
      pager.hidden = last === 0;
      pager.setAttribute('aria-disabled', String(isAtEnd));
    }
  }

  function sort(): void {
    const { column, sign } = sorting;
    rows.sort((a, b) => sign * ORDERS[column](a.entry, b.entry));
    const direction = sign > 0 ? 'ascending' : 'descending';
    heads.forEach((head, at) => head.setAttribute('aria-sort', COLUMNS[at] === column ? direction : 'none'));
  }

  function sortBy(column: Column): void {
    sorting = { column, sign: sorting.column === column && sorting.sign > 0 ? -1 : 1 };
    sort();
    draw(0);
  }

  search.addEventListener('input', () => draw(0));
  const table = named(
    element('table', 'table', element('thead', '', element('tr', '', ...heads)), body),
    t('entries'),
  );
  return {
    root: element(
      'div',
      'entries',
      element('div', 'line', search, add),
      table,
      element('div', 'line', range, back, forward),
    ),
    show(entries) {
      rows = entries.map((entry) => ({ entry }));
      sort();
      draw(page);
    },
  };
}
