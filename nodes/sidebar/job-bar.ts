// A long request, with its progress and a button that gives it up.
import { PROGRESS_TOPIC, type Progress, type Refusal } from '../admin/api';
import type { Context } from './context';
import { button, element } from './dom';

export class JobBar {
  readonly root: HTMLElement;
  private readonly bar = element('progress', 'progress');
  private running: AbortController | undefined;

  constructor(private readonly context: Context) {
    const { t } = context;
    this.bar.setAttribute('aria-label', t('progress'));
    this.root = element(
      'div',
      'line job',
      this.bar,
      button('cancel', t('cancel'), () => this.cancel()),
    );
    this.root.hidden = true;
  }

  /** Takes the place of any earlier request. Undefined if it was given up. */
  async run<T>(path: string, body: object): Promise<T | Refusal | undefined> {
    const { comms } = this.context.RED;
    const job = Math.random().toString(36).slice(2);
    const mine = new AbortController();
    const onProgress = (_topic: string, progress: Progress): void => {
      if (progress.job === job) this.bar.value = progress.done / progress.total;
    };
    this.cancel();
    this.running = mine;
    this.bar.removeAttribute('value');
    this.root.hidden = false;
    comms.subscribe(PROGRESS_TOPIC, onProgress);
    const answer = await this.context.ask<T>(path, { ...body, job }, mine.signal);
    comms.unsubscribe(PROGRESS_TOPIC, onProgress);
    if (mine.signal.aborted) return undefined;
    this.root.hidden = true;
    return answer;
  }

  cancel(): void {
    this.running?.abort();
    this.root.hidden = true;
  }
}
