// The reader check: what worked, and the whole report to copy.
import type { Finding } from '../../src/operations/reader-check/report';
import type { CheckResult } from '../admin/reader-check-route';
import { isRefusal, readerPath, type Context, type Translate } from './context';
import { copyButton } from './copy';
import { button, element, fill, labelled, note, section, warning } from './dom';
import { JobBar } from './job-bar';
import { keyRingChoice } from './key-ring-choice';

export interface ReaderCheckView {
  root: HTMLDetailsElement;
  cancel(): void;
}

function findingRow(t: Translate, { title, verdict, text }: Finding): HTMLElement {
  return element(
    'li',
    `finding finding-${verdict}`,
    element('strong', '', t(`check.step.${title}`)),
    ' ',
    element('span', 'verdict', t(`check.verdict.${verdict}`)),
    element('div', 'detail', text),
  );
}

function resultOf(context: Context, { findings, report }: CheckResult): HTMLElement[] {
  const { t } = context;
  const text = element('textarea', 'report', report);
  text.readOnly = true;
  text.wrap = 'off';
  text.setAttribute('aria-label', t('check.report'));
  const copy = copyButton(context, () => report);
  return [
    element('ul', 'findings', ...findings.map((finding) => findingRow(t, finding))),
    element('div', 'line', note(t('check.share')), copy),
    text,
  ];
}

export function readerCheckView(context: Context, id: string): ReaderCheckView {
  const { t } = context;
  const keys = keyRingChoice(context);
  const job = new JobBar(context);
  const result = element('div', '');
  const start = button('start', t('check.start'), check);
  const controls = element('div', 'line', labelled(t('memory.keys'), keys.root), start);
  const root = section('check', t('check.title'), note(t('check.hint')));
  root.open = false;
  result.setAttribute('aria-live', 'polite');
  // Most users never open it, so its controls join the page only then.
  root.addEventListener('toggle', () => {
    if (root.open && !root.contains(controls)) root.append(controls, job.root, result);
  });
  for (const event of ['toggle', 'pointerenter', 'focusin']) root.addEventListener(event, () => keys.show());

  async function check(): Promise<void> {
    start.disabled = true;
    fill(result, note(t('check.running')));
    const answer = await job.run<CheckResult>(readerPath(id, 'check'), { keys: keys.root.value });
    start.disabled = false;
    if (!answer) return fill(result);
    fill(result, ...(isRefusal(answer) ? [warning(answer.error.message)] : resultOf(context, answer)));
    root.scrollIntoView({ block: 'nearest' });
  }

  return { root, cancel: () => job.cancel() };
}
