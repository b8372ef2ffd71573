// How the sidebar names a tag: by what the tag lists call it, its UID and its chip.
import type { Tag } from '../../src/tags/tag';
import { chipLabel } from '../common/chip-labels';
import type { TagNames } from '../list/api';
import { isRefusal, type Context } from './context';
import { clockTime, element } from './dom';

/** Of the tags that were on show at the last asking. */
let known: TagNames = {};

function showName(place: HTMLElement): void {
  const entries = known[place.dataset.uid ?? ''] ?? [];
  const text = [...new Set(entries.map(({ name }) => name).filter(Boolean))].join(', ');
  place.title = entries.map(({ list }) => list).join(', ');
  if (place.textContent !== text) place.textContent = text;
}

interface Details {
  /** Of the chip, where more is known than the reader said. */
  label?: string;
  time?: number;
}

export function tagName(tag: Tag, { label = chipLabel(tag), time }: Details = {}): HTMLElement {
  const listed = element('strong', 'listed');
  listed.dataset.uid = tag.uid;
  showName(listed);
  return element(
    'span',
    'tag-name',
    listed,
    element('span', 'uid', tag.uid),
    element('span', 'detail', time === undefined ? label : `${label} · ${clockTime(time)}`),
  );
}

/** Names are personal data, so they are asked for and never come over comms. They change in place, sparing the focus. */
export async function renewNames(context: Context): Promise<void> {
  const places = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('.stronglink-sb-listed')];
  const uids = [...new Set(places().map(({ dataset }) => dataset.uid))];
  const answer = uids.length > 0 && (await context.ask<{ names: TagNames }>('lists/names', { uids }));
  if (!answer || isRefusal(answer)) return;
  known = answer.names;
  places().forEach(showName);
}
