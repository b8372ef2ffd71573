// Records as the record editor holds them: a kind, and a text for each of its inputs.
import { isMissing, isPlainObject } from '../../../src/base/parse-values';
import { CONTACT_FIELDS } from '../../../src/formats/ndef/contact';
import { linkOf } from '../../../src/formats/ndef/links';
import { WIFI_SECURITIES } from '../../../src/formats/ndef/wifi';

export const INPUTS = {
  url: ['data'],
  text: ['data', 'lang'],
  wifi: ['ssid', 'security', 'password'],
  contact: CONTACT_FIELDS,
  'android-app': ['data'],
} satisfies Record<string, readonly string[]>;

export type Kind = keyof typeof INPUTS;
export const KINDS = Object.keys(INPUTS) as Kind[];

export interface Draft {
  kind: Kind;
  texts: Partial<Record<string, string>>;
}

export function emptyDraft(kind: Kind): Draft {
  return { kind, texts: kind === 'wifi' ? { security: WIFI_SECURITIES[0] } : {} };
}

function draftOf(record: unknown): Draft | undefined {
  if (typeof record === 'string') {
    const link = linkOf(record.trim());
    return { kind: link ? 'url' : 'text', texts: { data: link ?? record } };
  }
  if (!isPlainObject(record)) return undefined;
  const { recordType, ...texts } = record;
  const kind = KINDS.find((each) => each === recordType);
  if (!kind) return undefined;
  const inputs: readonly string[] = INPUTS[kind];
  const fits = Object.entries(texts).every(
    ([name, text]) => inputs.includes(name) && typeof text === 'string',
  );
  const isKnown = kind !== 'wifi' || WIFI_SECURITIES.some((each) => each === texts.security);
  return fits && isKnown ? { kind, texts: texts as Draft['texts'] } : undefined;
}

/** Undefined for records that hold more than the editor can show. */
export function draftsOf(records: unknown): Draft[] | undefined {
  const drafts = (Array.isArray(records) ? records : [records]).map(draftOf);
  const networks = drafts.filter((draft) => draft?.kind === 'wifi');
  return drafts.length > 0 && networks.length <= 1 && drafts.every((draft) => draft !== undefined)
    ? drafts
    : undefined;
}

/** What people type into an input for a link: "example.com" is one. */
function spelt(typed: string): string {
  const text = typed.trim();
  const hasScheme = /^[a-z][a-z0-9+.-]*:(?!\d+(\/|$))/i.test(text);
  const isMail = /^[^\s/:@]+@[^\s/]+$/.test(text);
  const whole = hasScheme ? text : `${isMail ? 'mailto:' : 'https://'}${text}`;
  return linkOf(text) ?? linkOf(whole) ?? whole.replace(/\s/g, encodeURIComponent);
}

/** A draft in which nothing has been typed is left out. */
export function recordsOf(drafts: readonly Draft[]): Record<string, string>[] {
  return drafts.flatMap(({ kind, texts }) => {
    const filled = Object.entries(texts).flatMap(([name, text = '']): [string, string][] =>
      isMissing(text) || (name === 'password' && texts.security === 'open')
        ? []
        : [[name, kind === 'url' ? spelt(text) : text]],
    );
    return filled.some(([name]) => name !== 'security')
      ? [{ recordType: kind, ...Object.fromEntries(filled) }]
      : [];
  });
}
