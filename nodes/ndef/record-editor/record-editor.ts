// A list of NDEF records that is edited without JSON, and says how many bytes it takes.
import { messageOf } from '../../../src/base/errors';
import { encodeMessage } from '../../../src/formats/ndef/message';
import { parseRecords } from '../../../src/formats/ndef/records';
import { optionOf } from '../../common/editor/control';
import type { Translate } from '../../common/editor/words';
import { emptyDraft, KINDS, recordsOf, type Draft, type Kind } from './drafts';
import { recordInputs } from './record-card';

/** What Node-RED shows in place of a saved password. It has 8 characters, as the shortest password has. */
export const SAVED_PASSWORD = '__PWRD__';

export interface RecordEditor {
  /** Every edit sends a `change` or `input` event from within it. */
  root: JQuery;
  /** For `parseRecords`. Empty while nothing is typed. */
  records(): Record<string, string>[];
}

function iconButton(icon: string, label: string, onClick: () => void): JQuery {
  return $('<button type="button" class="red-ui-button red-ui-button-small">')
    .attr({ 'aria-label': label, title: label })
    .append($('<i class="fa" aria-hidden="true">').addClass(icon))
    .on('click', onClick);
}

/** `t` takes a key below `stronglink.`. */
export function recordEditor(t: Translate, drafts: Draft[] = [emptyDraft('url')]): RecordEditor {
  const list = $('<div>');
  const size = $('<div class="stronglink-records-size" aria-live="polite">');
  const add = $('<button type="button" class="red-ui-button red-ui-button-small">').text(t('records.add'));
  const root = $('<div class="stronglink-records">').append(list, $('<footer>').append(add, size));
  const records = (): Record<string, string>[] => recordsOf(drafts);

  function rearrange(change: () => unknown, focusAt: number): void {
    change();
    if (drafts.length === 0) drafts.push(emptyDraft('url'));
    draw();
    list
      .children()
      .eq(Math.min(focusAt, drafts.length - 1))
      .find('select')
      .first()
      .trigger('focus');
    root.trigger('change');
  }

  function cardOf(draft: Draft, at: number): JQuery {
    // A phone joins the first network only.
    const hasWifi = drafts.some((other) => other !== draft && other.kind === 'wifi');
    const kinds = KINDS.filter((kind) => kind !== 'wifi' || !hasWifi);
    const kind = $('<select>')
      .attr('aria-label', t('records.kindOf', { number: at + 1 }))
      .append(kinds.map((value) => optionOf({ value, label: t(`records.kind.${value}`) })))
      .val(draft.kind)
      .on('change', () => rearrange(() => (drafts[at] = emptyDraft(kind.val() as Kind)), at));
    const moveUp = (): unknown => drafts.splice(at - 1, 2, draft, drafts[at - 1]);
    const head = $('<header>').append(
      kind,
      at > 0 ? iconButton('fa-arrow-up', t('records.up'), () => rearrange(moveUp, at - 1)) : [],
      iconButton('fa-times', t('records.remove'), () => rearrange(() => drafts.splice(at, 1), at)),
    );
    return $('<div class="stronglink-record" role="group">')
      .attr('aria-label', t('records.record', { number: at + 1 }))
      .append(head, recordInputs(t, draft));
  }

  function draw(): void {
    list.empty().append(drafts.map(cardOf));
  }

  function showSize(): void {
    const given = records();
    try {
      const bytes = encodeMessage(parseRecords(given, 'records')).length;
      const key = given.some(({ password }) => password === SAVED_PASSWORD) ? 'sizeAtLeast' : 'size';
      size.removeClass('stronglink-records-problem').text(bytes > 0 ? t(`records.${key}`, { bytes }) : '');
    } catch (error) {
      size.addClass('stronglink-records-problem').text(messageOf(error));
    }
  }

  add.on('click', () => rearrange(() => drafts.push(emptyDraft('text')), drafts.length));
  root.on('input change', showSize);
  draw();
  showSize();
  return { root, records };
}
