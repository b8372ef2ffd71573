// Contacts as vCards. Version 3.0 is written; 2.1 and 4.0 are read too.
import { badInput } from '../../base/errors';
import { describeValue, isMissing } from '../../base/parse-values';
import { parseString, type Given } from './given';
import { decodeUtf8 } from './well-known';

export const CONTACT_MEDIA_TYPES = ['text/vcard', 'text/x-vcard'];

const PROPERTIES = {
  name: 'FN',
  phone: 'TEL',
  email: 'EMAIL',
  organization: 'ORG',
  title: 'TITLE',
  url: 'URL',
  address: 'ADR',
  note: 'NOTE',
};
export type ContactField = keyof typeof PROPERTIES;
export const CONTACT_FIELDS = Object.keys(PROPERTIES) as ContactField[];

/** An array where the card has several of a kind. */
export type Contact = Partial<Record<ContactField, string | string[]>>;

const ALIASES = new Map<string, ContactField>([
  ['tel', 'phone'],
  ['mobile', 'phone'],
  ['company', 'organization'],
  ['org', 'organization'],
  ['organisation', 'organization'],
  ['website', 'url'],
]);
const OF_EVERY_RECORD = ['recordType', 'id', 'idHex'];

function escape(text: string): string {
  return text.replace(/[\\,;]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
}

function lineOf(field: ContactField, text: string): string {
  // A link is not escaped, and an address has seven parts, of which the third is the street.
  if (field === 'url') return `URL:${text.replace(/\s/g, encodeURIComponent)}`;
  return field === 'address' ? `ADR:;;${escape(text)};;;;` : `${PROPERTIES[field]}:${escape(text)}`;
}

function entriesOf(given: Given, name: string): [ContactField, string][] {
  return Object.entries(given).flatMap(([key, value]): [ContactField, string][] => {
    if (OF_EVERY_RECORD.includes(key) || isMissing(value)) return [];
    const field = CONTACT_FIELDS.find((each) => each === key.toLowerCase()) ?? ALIASES.get(key.toLowerCase());
    if (!field)
      throw badInput(
        `${name} has a field ${describeValue(key)}. A contact has ${CONTACT_FIELDS.join(', ')}.`,
      );
    const values: unknown[] = Array.isArray(value) ? value : [value];
    return values
      .filter((each) => !isMissing(each))
      .map((each) => [field, parseString(each, `${name}.${field}`).trim()]);
  });
}

export function encodeContact(given: Given, name: string): Buffer {
  const entries = entriesOf(given, name);
  const first = (wanted: ContactField): string | undefined =>
    entries.find(([field]) => field === wanted)?.[1];
  const person = first('name');
  const shown = person ?? first('organization');
  if (!shown) throw badInput(`${name} needs a name or an organization.`);
  const words = person?.split(/\s+/) ?? [];
  const family = words.length > 1 ? words.splice(-1)[0] : '';
  const lines = [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `N:${escape(family)};${escape(words.join(' '))};;;`,
    ...(person ? [] : [lineOf('name', shown)]),
    ...CONTACT_FIELDS.flatMap((kind) =>
      entries.filter(([field]) => field === kind).map(([, text]) => lineOf(kind, text)),
    ),
    'END:VCARD',
  ];
  return Buffer.from(lines.map((line) => `${line}\r\n`).join(''));
}

/** Each byte is one character here, since a fold may part the bytes of a letter. */
function unfold(payload: Buffer): string[] {
  const lines: string[] = [];
  let isQuoted = false;
  for (const line of payload.toString('latin1').split(/\r\n?|\n/)) {
    const last = lines.length - 1;
    if (isQuoted && lines[last].endsWith('=')) lines[last] = lines[last].slice(0, -1) + line;
    else if (last >= 0 && /^[ \t]/.test(line)) lines[last] += line.slice(1);
    else {
      lines.push(line);
      isQuoted = /^[^:]*QUOTED-PRINTABLE/i.test(line);
    }
  }
  return lines;
}

function partsOf(head: string, value: string): string[] {
  const bytes = /QUOTED-PRINTABLE/i.test(head)
    ? value.replace(/=([0-9a-f]{2})/gi, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : value;
  const text = decodeUtf8(Buffer.from(bytes, 'latin1')) ?? bytes;
  const parts = [''];
  for (const [token, sign] of text.matchAll(/\\(.)|;|[^\\;]+/gs)) {
    if (token === ';') parts.push('');
    else parts[parts.length - 1] += sign?.toLowerCase() === 'n' ? '\n' : (sign ?? token);
  }
  return parts;
}

function textOf(field: ContactField, parts: string[]): string {
  if (field === 'address' || field === 'organization') return parts.filter(Boolean).join(', ');
  return field === 'phone' ? parts.join(';').replace(/^tel:/i, '') : parts.join(';');
}

/** The first card. Undefined if there is none. */
export function decodeContact(payload: Buffer): Contact | undefined {
  const lines = unfold(payload);
  if (!lines.some((line) => /BEGIN:VCARD/i.test(line))) return undefined;
  const contact: Contact = {};
  let nameInParts = '';
  for (const line of lines) {
    const [, head = '', value = ''] = /^((?:[^:"]|"[^"]*")*):(.*)$/s.exec(line) ?? [];
    const property = head.split(';')[0].split('.').pop()?.toUpperCase();
    if (property === 'END') break;
    const parts = partsOf(head, value);
    if (property === 'N') nameInParts = [3, 1, 2, 0, 4].flatMap((at) => parts[at] || []).join(' ');
    const field = CONTACT_FIELDS.find((each) => PROPERTIES[each] === property);
    const text = field && textOf(field, parts).trim();
    if (field && text) contact[field] = contact[field] ? [contact[field], text].flat() : text;
  }
  return nameInParts ? { name: nameInParts, ...contact } : contact;
}
