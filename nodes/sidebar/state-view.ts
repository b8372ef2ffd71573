// A reader's state, model, rate and counters.
import type { ReaderSummary } from '../admin/api';
import type { Context } from './context';
import { element, fill, onChange, warning, type View } from './dom';

const COUNTERS = ['exchanges', 'retries', 'timeouts'] as const;

export function stateView({ t }: Context): View<ReaderSummary> {
  const link = element('div', '');
  const numbers = COUNTERS.map((name) => element('dd', name));
  const counters = element(
    'dl',
    'counters',
    ...COUNTERS.map((name, at) => element('div', '', element('dt', '', t(`counter.${name}`)), numbers[at])),
  );

  const showLink = onChange((summary: ReaderSummary) => {
    const { phase, model, baud, firmware, port, problem } = summary;
    const facts = [model, baud && t('baud', { baud })].filter(Boolean).join(' · ');
    fill(
      link,
      element('div', 'line', element('strong', `phase phase-${phase}`, t(`phase.${phase}`)), facts),
      element('div', 'detail', [port, firmware].filter(Boolean).join(' · ')),
      problem && warning(problem.message),
      summary.warning !== undefined && warning(summary.warning),
    );
  });

  return {
    root: element('div', 'state', link, counters),
    show(summary) {
      const { id, name, phase, model, baud, firmware, port, problem, warning } = summary;
      showLink({ id, name, phase, model, baud, firmware, port, problem, warning });
      counters.hidden = !summary.counters;
      COUNTERS.forEach((counter, at) => (numbers[at].textContent = String(summary.counters?.[counter])));
    },
  };
}
