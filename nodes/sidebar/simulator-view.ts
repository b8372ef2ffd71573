// Places a chip of the chosen kind on a simulated reader, and takes tags away.
import type { LiveView } from '../admin/api';
import { chipGroups } from '../common/chip-labels';
import { isRefusal } from './context';
import type { Desk } from './desk';
import { button, element, fill, labelled, onChange, section, warning, type View } from './dom';

type Placed = NonNullable<LiveView['placed']>;

export function simulatorView({ t, ask, path }: Desk): View<LiveView> {
  const chips = element('select', 'chips');
  const place = button('place', t('simulator.place'), () =>
    send({ operation: 'place', tagType: chips.value }),
  );
  const lying = element('div', '');
  const problem = element('div', '');
  const choice = element('div', 'line', labelled(t('simulator.chip'), chips), place);
  const root = section('simulator', t('simulator.title'), choice, lying, problem);
  root.hidden = true;

  async function send(order: object): Promise<void> {
    const answer = await ask<LiveView>(path('simulator'), order);
    fill(problem, isRefusal(answer) && warning(answer.error.message));
    if (!isRefusal(answer)) show(answer);
  }

  const showChips = onChange((codes: string[]) => {
    const groups = chipGroups(codes).map(({ label, chips }) =>
      Object.assign(element('optgroup', '', ...chips.map((chip) => new Option(chip.label, chip.value))), {
        label,
      }),
    );
    fill(chips, ...groups);
    // The first is the usual one for this reader.
    chips.value = codes.at(0) ?? '';
  });

  function rowOf({ uid, tagType }: Placed[number]): HTMLElement {
    const label = chipGroups([tagType]).at(0)?.chips[0].label;
    const remove = button('remove', t('simulator.remove'), () => {
      place.focus();
      return send({ operation: 'remove', uid });
    });
    remove.setAttribute('aria-label', `${t('simulator.remove')} ${uid}`);
    const name = element('span', 'tag-name', element('span', 'uid', uid), element('span', 'detail', label));
    return element('div', 'tag', name, remove);
  }

  const showPlaced = onChange((placed: Placed) => fill(lying, ...placed.map(rowOf)));

  function show(view: LiveView): void {
    root.hidden = !view.tagTypes;
    showChips(view.tagTypes ?? []);
    showPlaced(view.placed ?? []);
  }

  return { root, show };
}
