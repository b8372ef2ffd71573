// NDEF records in words.
import type { NdefRecord } from '../../src/formats/ndef/record';
import type { NdefView, Refusal } from '../admin/api';
import { isRefusal, type Context } from './context';
import { button, element, note, warning, type Child } from './dom';

const HIDDEN = '••••••••';

/** The password is not on the page until it is asked for. */
function secret({ t }: Context, password: string): HTMLElement {
  const text = element('span', 'secret', HIDDEN);
  let isShown = false;
  const toggle = button('reveal', t('ndef.show'), () => {
    isShown = !isShown;
    text.textContent = isShown ? password : HIDDEN;
    toggle.textContent = t(isShown ? 'ndef.hide' : 'ndef.show');
  });
  return element('span', '', text, ' ', toggle);
}

function fieldList({ words }: Context, kind: string, fields: Record<string, Child | string[]>): HTMLElement {
  const rows = Object.entries(fields).flatMap(([name, value]) =>
    value
      ? [
          element('dt', '', words(`records.${kind}.${name}`)),
          element('dd', '', Array.isArray(value) ? value.join('\n') : value),
        ]
      : [],
  );
  return element('dl', 'record-fields', ...rows);
}

function bodyOf(context: Context, { wifi, contact, app, records, data }: NdefRecord): HTMLElement {
  if (records) return recordList(context, records);
  if (contact) return fieldList(context, 'contact', contact);
  if (!wifi) return element('span', 'record-data', app ?? data);
  const { ssid, security, password } = wifi;
  return fieldList(context, 'wifi', {
    ssid,
    security:
      security === 'other' ? context.t('ndef.otherSecurity') : context.words(`records.security.${security}`),
    password: password && secret(context, password),
  });
}

function titleOf(
  { words }: Context,
  { recordType, mediaType, lang, wifi, contact, app }: NdefRecord,
): string {
  const plain = recordType === 'url' || recordType === 'text' ? recordType : undefined;
  const kind = (wifi && 'wifi') ?? (contact && 'contact') ?? (app && 'android-app') ?? plain;
  const parts = kind ? [words(`records.kind.${kind}`), lang] : [recordType, mediaType];
  return parts.filter(Boolean).join(' · ');
}

/** A URL is not made a link: anybody can write one to a tag. */
export function recordList(context: Context, records: NdefRecord[]): HTMLElement {
  const itemOf = (record: NdefRecord): HTMLElement =>
    element('li', 'record', element('span', 'detail', titleOf(context, record)), bodyOf(context, record));
  return element('ul', 'records', ...records.map(itemOf));
}

export function holdsPassword(records: NdefRecord[] = []): boolean {
  return records.some((record) => record.wifi?.password || holdsPassword(record.records));
}

export function ndefList(context: Context, ndef: NdefView | Refusal): HTMLElement {
  const { t } = context;
  const titled = (detail: Child, body: Child): HTMLElement =>
    element('div', 'ndef', element('div', 'heading', element('strong', '', t('ndef.title')), detail), body);
  if (isRefusal(ndef)) return titled(false, warning(ndef.error.message));
  if (!('records' in ndef)) return titled(element('span', 'detail', t('ndef.unformatted')), false);
  const { records, capacity, writable } = ndef;
  return titled(
    element('span', 'detail', t(writable ? 'ndef.writable' : 'ndef.readOnly', { capacity })),
    records.length > 0 ? recordList(context, records) : note(t('ndef.empty')),
  );
}
