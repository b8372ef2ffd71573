// The same records for each tag that is tapped. The runtime writes only while this page asks for the next one.
import type { Counts, Tap } from '../../../src/operations/attended/series';
import type { Tag } from '../../../src/tags/tag';
import { LONGEST_IDLE, type SeriesStart, type SeriesStep } from '../../admin/write-api';
import { isRefusal } from '../context';
import type { Desk } from '../desk';
import { button, checkbox, element, fill, note, warning } from '../dom';
import { tagName } from '../tag-name';
import type { Interruption, TagChange } from './tag-change';

const TAPS_SHOWN = 5;

export interface SeriesView {
  root: HTMLElement;
  /** Asks what may be overwritten, and then runs until it is stopped. */
  offer: (records: object[]) => Promise<void>;
  stop(why: Interruption): void;
}

/** `form` is disabled while a series runs. */
export function seriesView(desk: Desk, change: TagChange, form: HTMLFieldSetElement): SeriesView {
  const { t, ask, path } = desk;
  const counts = element('strong', 'counts');
  const stopButton = button('stop primary', t('series.stop'), () => stop('stopped'));
  const state = element('div', '');
  const taps = element('div', '');
  const root = element('div', 'series', element('div', 'line', counts, stopButton), state, taps);
  let stopping = new AbortController();
  root.hidden = true;
  for (const live of [state, taps]) live.setAttribute('aria-live', 'polite');

  const stop = (why: Interruption | 'stopped'): void => stopping.abort(why);
  // No line breaks between a word and its number.
  const showCounts = (now: Counts): void =>
    fill(counts, t('series.counts', { ...now }).replaceAll(': ', ':\u00A0'));

  function showTap(tag: Tag, outcome: Tap['outcome'] | 'resting', message?: string): void {
    const text = [t(`series.tap.${outcome}`), message].filter(Boolean).join(' ');
    taps.prepend(element('div', `tap tap-${outcome}`, tagName(tag), note(text)));
    taps.children.item(TAPS_SHOWN)?.remove();
    if (outcome === 'written' || outcome === 'failed') desk.changed(tag.uid);
  }

  /** Gives the words for its end. */
  async function follow(series: string, asked: AbortSignal): Promise<HTMLElement> {
    let stopped: Promise<unknown> | undefined;
    const sendStop = (): Promise<unknown> => (stopped ??= ask(`series/${series}/stop`, {}));
    asked.onabort = sendStop;
    while (!asked.aborted) {
      const step = await ask<SeriesStep>(`series/${series}/next`, {});
      if (isRefusal(step)) {
        if (asked.aborted) break;
        void sendStop();
        return warning(step.error.message);
      }
      showCounts(step.counts);
      if (step.tap) showTap(step.tap.tag, step.tap.outcome, step.tap.message);
      if (step.ended && !asked.aborted)
        return warning(t(`series.ended.${step.ended}`, { minutes: LONGEST_IDLE / 60_000 }));
    }
    await sendStop();
    return (asked.reason === 'stopped' ? note : warning)(t(`series.ended.${String(asked.reason)}`));
  }

  async function run(order: object): Promise<void> {
    const { signal } = (stopping = new AbortController());
    const opener = document.activeElement;
    form.disabled = true;
    const started = await ask<SeriesStart>(path('series'), { ...order, keys: desk.keys() });
    if (isRefusal(started)) change.tell(warning(started.error.message));
    else {
      root.hidden = stopButton.hidden = false;
      showCounts({ written: 0, skipped: 0, failed: 0 });
      fill(state, note(t('series.hint')));
      fill(taps);
      for (const tag of started.resting) showTap(tag, 'resting');
      stopButton.focus();
      root.scrollIntoView({ block: 'start' });
      fill(state, await follow(started.series, signal));
      signal.onabort = null;
    }
    const hasFocus = [stopButton, opener, document.body].includes(document.activeElement);
    form.disabled = false;
    stopButton.hidden = true;
    if (hasFocus && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  }

  async function offer(records: object[]): Promise<void> {
    const overwrite = checkbox(t('series.overwrite'), t('series.overwriteHint'));
    const format = checkbox(t('series.format'), t('series.formatHint'));
    if (await change.question.ask(t('series.start'), note(t('series.about')), overwrite.root, format.root))
      await run({ records, overwrite: overwrite.input.checked, format: format.input.checked });
  }

  return { root, offer, stop };
}
