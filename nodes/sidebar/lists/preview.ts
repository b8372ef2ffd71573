// What an import would add, change, remove and reject.
import type { Preview, Previewed } from '../../list/api';
import type { Translate } from '../context';
import { element, note, warning, type Child } from '../dom';
import { rejectedRows, someOf } from './notices';

export function changesAnything({ added, changed, removed }: Preview): boolean {
  return added.count + changed.count + removed.count > 0;
}

export function previewParts(t: Translate, preview: Preview): Child[] {
  const lineOf = ({ uid, name, fields, isRandom }: Previewed): Child[] => [
    element('span', 'code', uid),
    ` ${name}`,
    fields && ` (${fields.map((field) => t(field)).join(', ')})`,
    isRandom && element('strong', '', ` ${t('randomShort')}`),
  ];
  const parts = (['added', 'changed', 'removed', 'rejected'] as const).map((kind) => {
    const number = preview[kind].count;
    const title = element('strong', '', t(`would.${kind}`, { number }));
    const rows = kind === 'rejected' ? rejectedRows(t, preview.rejected) : someOf(t, preview[kind], lineOf);
    return element('div', kind, title, number > 0 && rows);
  });
  return [
    ...parts,
    note(t('would.unchanged', { number: preview.unchanged })),
    preview.added.first.some(({ isRandom }) => isRandom) && warning(t('random')),
    !changesAnything(preview) && note(t('nothingToImport')),
  ];
}
