// Controls for fields that can only be fixed.
import { grouped, type Control } from './control';
import { knownValue, textOf } from './values';

export const textBox: Control = (box, { id, view, stored }) => {
  const input = $('<input type="text" spellcheck="false">')
    .attr({ id, placeholder: view.placeholder ?? textOf(view.fallback) })
    .val(textOf(stored.value))
    .appendTo(box);
  return () => ({ value: input.val() });
};

export const listBox: Control = (box, { id, view, stored: { value } }) => {
  const area = $('<textarea rows="3" spellcheck="false">')
    .attr({ id, placeholder: view.placeholder ?? '' })
    .val(Array.isArray(value) ? value.map(textOf).join('\n') : textOf(value))
    .appendTo(box);
  return () => ({ value: area.val() });
};

export const checkBoxes: Control = (box, { id, name, label, view, stored, choices }) => {
  const ticked = (knownValue(view, name, stored) ?? view.fallback) as readonly string[];
  const set = $('<div class="stronglink-set" role="group">').attr({ id, 'aria-label': label }).appendTo(box);
  for (const [heading, members] of grouped(choices)) {
    const group = $('<div>').appendTo(set);
    if (heading) group.attr({ role: 'group', 'aria-label': heading }).append($('<b>').text(heading));
    for (const { value, label: text } of members) {
      const input = $('<input type="checkbox">').attr('value', value).prop('checked', ticked.includes(value));
      $('<label>').attr('title', value).append(input, $('<span>').text(text)).appendTo(group);
    }
  }
  // What is ticked must not lie out of sight in a long list.
  const first = set.find(':checked').closest('div').get(0);
  if (first) requestAnimationFrame(() => set.scrollTop(first.offsetTop));
  return () => ({ value: [...set.find<HTMLInputElement>(':checked')].map(({ value }) => value) });
};
