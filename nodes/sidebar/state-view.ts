// A reader's state: in a word, what is wrong with it, and its model, rate and counters.
import type { ReaderSummary } from '../admin/api';
import type { Context } from './context';
import { element, fill, onChange, section, warning, type View } from './dom';

const COUNTERS = ['exchanges', 'retries', 'timeouts'] as const;

export interface StateView extends View<ReaderSummary> {
  root: HTMLDetailsElement;
  phase: HTMLElement;
  problems: HTMLElement;
}

export function stateView({ t }: Context): StateView {
  const phaseBox = element('span', '');
  const problems = element('div', 'problems');
  const link = element('div', '');
  const numbers = COUNTERS.map((name) => element('dd', name));
  const counters = element(
    'dl',
    'counters',
    ...COUNTERS.map((name, at) => element('div', '', element('dt', '', t(`counter.${name}`)), numbers[at])),
  );
  phaseBox.setAttribute('role', 'status');

  const showLink = onChange((summary: ReaderSummary) => {
    const { phase, model, baud, firmware, port, problem } = summary;
    fill(phaseBox, element('span', `phase phase-${phase}`, t(`phase.${phase}`)));
    fill(
      problems,
      problem && warning(problem.message),
      summary.warning !== undefined && warning(summary.warning),
    );
    fill(
      link,
      element('div', '', [model, baud && t('baud', { baud })].filter(Boolean).join(' · ')),
      element('div', 'detail', [port, firmware].filter(Boolean).join(' · ')),
    );
  });

  return {
    root: section('state', t('connection'), link, counters),
    phase: phaseBox,
    problems,
    show(summary) {
      const { id, name, phase, model, baud, firmware, port, problem, warning } = summary;
      showLink({ id, name, phase, model, baud, firmware, port, problem, warning });
      counters.hidden = !summary.counters;
      COUNTERS.forEach((counter, at) => (numbers[at].textContent = String(summary.counters?.[counter])));
    },
  };
}
