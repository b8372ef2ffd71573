// A list's latest checks. They are fetched only while this part is open.
import type { CheckEvent } from '../../../src/access/access-log';
import { isRefusal } from '../context';
import { element, fill, note, onChange } from '../dom';
import { dateAndTime, named, type ListContext } from './list-context';

const MOST_EVENTS = 200;

export function logView({ t, ask, verdict }: ListContext): { root: HTMLElement; renew(): Promise<void> } {
  const rows = named(element('div', 'events'), t('log'));
  rows.tabIndex = 0;
  rows.setAttribute('role', 'region');
  const root = element('details', 'part log', element('summary', '', t('log')), rows);

  function rowOf({ time, uid, name, reason, reader, group }: CheckEvent): HTMLElement {
    return element(
      'div',
      reason ? 'event denied' : 'event',
      element('div', '', element('strong', '', name || uid), ` ${verdict(reason ?? 'allowed')}`),
      element('div', 'detail', [dateAndTime(time), name && uid, reader, group].filter(Boolean).join(' · ')),
    );
  }

  const show = onChange((events: CheckEvent[]) =>
    fill(rows, ...events.map(rowOf), events.length === 0 && note(t('noEvents'))),
  );

  async function renew(): Promise<void> {
    if (!root.open) return;
    const answer = await ask<{ events: CheckEvent[] }>(`log?count=${MOST_EVENTS}`);
    if (!isRefusal(answer)) show(answer.events);
  }

  root.addEventListener('toggle', () => void renew());
  return { root, renew };
}
