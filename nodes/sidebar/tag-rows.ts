// The tags on the reader, and those that came lately.
import type { Tag } from '../../src/tags/tag';
import type { Arrival, LiveView } from '../admin/api';
import type { Context } from './context';
import { copyButton } from './copy';
import { button, element, fill, fold, note, onChange, type Child, type View } from './dom';
import { tagName } from './tag-name';

function tagRow(context: Context, tag: Tag, name: HTMLElement, ...actions: Child[]): HTMLElement {
  const row = element(
    'div',
    'tag',
    name,
    copyButton(context, () => tag.uid),
    ...actions,
  );
  row.setAttribute('role', 'group');
  row.setAttribute('aria-label', tag.uid);
  return row;
}

export function presentView(context: Context, onRead: (tag: Tag) => unknown): View<LiveView> {
  const { t } = context;
  const list = element('section', 'present');
  list.setAttribute('aria-label', t('present.title'));
  list.setAttribute('aria-live', 'polite');
  const rowOf = (tag: Tag): HTMLElement =>
    tagRow(
      context,
      tag,
      tagName(tag),
      button('read', t('present.read'), () => onRead(tag)),
    );
  const draw = onChange(([tags, without]: [Tag[], string]) =>
    fill(list, tags.length === 0 && note(t(without)), ...tags.map(rowOf)),
  );
  return {
    root: list,
    show: ({ tags, phase }) => draw([tags, phase === 'ready' ? 'present.none' : 'present.unseen']),
  };
}

export function arrivalsView(context: Context): View<Arrival[]> {
  const { t } = context;
  const list = element('div', 'scrolling');
  const rowOf = ({ tag, time }: Arrival): HTMLElement => tagRow(context, tag, tagName(tag, { time }));
  return {
    root: fold('section arrivals', t('arrivals.title'), () => [list]),
    show: onChange((arrivals) =>
      fill(list, arrivals.length === 0 && note(t('arrivals.none')), ...arrivals.map(rowOf)),
    ),
  };
}
