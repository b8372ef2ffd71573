// An entry's `data`, as a name and a value on each row.
import type { Translate } from '../context';
import { element } from '../dom';
import { inputOf, named } from './list-context';

type Data = Record<string, unknown>;

export function dataRows(t: Translate, data: Data, usualKeys: string[]): { root: HTMLElement; read(): Data } {
  const root = element('div', '');
  const readers: (() => [string, unknown][])[] = [];

  function addRow(key = '', value?: unknown): HTMLInputElement {
    const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    const keyInput = named(inputOf('text', key, t('dataKey')), t('dataKey'));
    const valueInput = named(inputOf('text', text, t('dataValue')), key || t('dataValue'));
    const shown = valueInput.value;
    root.append(element('div', 'line pair', keyInput, valueInput));
    readers.push(() => {
      // A number, an array or several lines stay what they are unless they are edited.
      const now = valueInput.value === shown ? value : valueInput.value.trim() || undefined;
      const name = keyInput.value === key ? key : keyInput.value.trim();
      return name === '' || now === undefined ? [] : [[name, now]];
    });
    return keyInput;
  }

  function addEmptyRow(): void {
    addRow().addEventListener('input', addEmptyRow, { once: true });
  }

  for (const [key, value] of Object.entries(data)) addRow(key, value);
  for (const key of usualKeys) if (!Object.keys(data).includes(key)) addRow(key);
  addEmptyRow();
  return { root, read: () => Object.fromEntries(readers.flatMap((read) => read())) };
}
