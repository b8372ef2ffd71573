// What stands above a list's table: its problems, and the unknown tags seen lately.
import type { Rejection } from '../../../src/formats/list/reading';
import { isRandomUid } from '../../../src/formats/list/uid';
import type { ListState, Some } from '../../list/api';
import { isRefusal, type Translate } from '../context';
import { button, element, fill, note, onChange, warning, type Child, type View } from '../dom';
import { dateAndTime, named, type ListContext } from './list-context';

/** A list that says how many it leaves out. */
export function someOf<T>(t: Translate, { count, first }: Some<T>, show: (item: T) => Child[]): HTMLElement {
  const more = count > first.length && element('li', '', t('more', { number: count - first.length }));
  const list = element('ul', 'some', ...first.map((item) => element('li', '', ...show(item))), more);
  // It scrolls.
  list.tabIndex = 0;
  return list;
}

export function rejectedRows(t: Translate, rejected: Some<Rejection>): HTMLElement {
  return someOf(t, rejected, ({ row, reason }) => [element('strong', '', t('row', { row })), ' ', reason]);
}

export function problemsView({ t, ask, changed }: ListContext): View<ListState> {
  const root = element('div', '');
  async function trustClock(): Promise<void> {
    const answer = await ask<object>('trust-clock', {});
    await changed(isRefusal(answer) ? answer.error.message : t('clockTrusted'));
  }
  // The runtime's time is shown to the minute, so that the button is not replaced under the pointer each second.
  const draw = onChange(({ problem, rejected, clock }: Pick<ListState, 'problem' | 'rejected' | 'clock'>) =>
    fill(
      root,
      problem && warning(problem),
      rejected.count > 0 && warning(t('fileRejected')),
      rejected.count > 0 && rejectedRows(t, rejected),
      clock && warning(t('clockUnset')),
      clock &&
        note(
          `${t('clockNow')} ${dateAndTime(clock.now)}. ${t('lastChange')} ${dateAndTime(clock.changedAt)}.`,
        ),
      clock && button('trust', t('trustClock'), trustClock),
    ),
  );
  return {
    root,
    show: ({ problem, rejected, clock }) =>
      draw({ problem, rejected, clock: clock && { ...clock, now: clock.now - (clock.now % 60_000) } }),
  };
}

/** The UIDs on the chosen reader, which need no check node to be named, and what check nodes have seen. */
interface UnknownTags {
  present: string[];
  checked: ListState['unknown'];
}

export function unknownView({ t }: ListContext, onAdd: (uid: string) => void): View<UnknownTags> {
  const rows = element('div', 'scrolling');
  const root = element('div', 'unknown', element('strong', '', t('unknown')), rows);

  function rowOf(uid: string, ...whence: (string | undefined)[]): HTMLElement {
    const add = named(
      button('add', t('addUnknown'), () => onAdd(uid)),
      `${t('addUnknown')} ${uid}`,
    );
    add.dataset.uid = uid;
    const details = [...whence, isRandomUid(uid) && t('randomShort')].filter(Boolean).join(' · ');
    const name = element('span', 'tag-name', element('span', 'uid', uid), element('span', 'detail', details));
    return element('div', 'tag', name, add);
  }

  const show = onChange(({ present, checked }: UnknownTags) => {
    const focused = rows.querySelector<HTMLElement>(':focus')?.dataset.uid;
    const earlier = checked.filter(({ uid }) => !present.includes(uid));
    fill(
      rows,
      ...present.map((uid) => rowOf(uid, t('onReader'))),
      ...earlier.map(({ uid, time, reader }) => rowOf(uid, dateAndTime(time), reader)),
      present.length + earlier.length === 0 && note(t('noUnknown')),
    );
    rows.querySelector<HTMLElement>(`[data-uid="${focused}"]`)?.focus();
  });
  return { root, show };
}
