// The inputs of one record.
import { DEFAULT_LANGUAGE } from '../../../src/formats/ndef/record';
import { WIFI_SECURITIES } from '../../../src/formats/ndef/wifi';
import { optionOf } from '../../common/editor/control';
import type { Translate } from '../../common/editor/words';
import { INPUTS, type Draft } from './drafts';

const PLACEHOLDERS: Partial<Record<string, string>> = {
  'url.data': 'https://example.com',
  'text.lang': DEFAULT_LANGUAGE,
  'android-app.data': 'com.example.app',
};

function inputOf(t: Translate, path: string): JQuery {
  if (path === 'wifi.security') {
    const options = WIFI_SECURITIES.map((value) =>
      optionOf({ value, label: t(`records.security.${value}`) }),
    );
    return $('<select>').append(options);
  }
  if (path === 'wifi.password') return $('<input type="password" autocomplete="new-password">');
  if (path === 'text.data' || path === 'contact.note') return $('<textarea rows="2">');
  return $('<input type="text" spellcheck="false">').attr('placeholder', PLACEHOLDERS[path] ?? '');
}

export function recordInputs(t: Translate, { kind, texts }: Draft): JQuery[] {
  const rows = INPUTS[kind].map((name) => {
    const input = inputOf(t, `${kind}.${name}`).val(texts[name] ?? '');
    input.on('input change', () => {
      texts[name] = String(input.val());
      hidePassword();
    });
    return $('<label>')
      .attr('data-input', name)
      .append($('<span>').text(t(`records.${kind}.${name}`)), input);
  });
  const hidePassword = (): void =>
    void rows.find((row) => row.is('[data-input=password]'))?.prop('hidden', texts.security === 'open');
  hidePassword();
  return rows;
}
