// NDEF records as users give them.
import { toHex } from '../../base/bytes';
import { badInput } from '../../base/errors';
import { isJsonBuffer, MAX_BYTES, parseBytes } from '../../base/parse-bytes';
import { describeValue, integer, isMissing, isPlainObject, oneOf } from '../../base/parse-values';
import { APP_RECORD_TYPE, encodeApp } from './android-app';
import { CONTACT_MEDIA_TYPES, encodeContact } from './contact';
import { TNF } from './framing';
import { parseString, type Given } from './given';
import { linkOf } from './links';
import { encodeMessage, withDecodedFields } from './message';
import { DEFAULT_LANGUAGE, isExternalType, isLocalType, type NdefRecord } from './record';
import { canBeUrl, isLanguage } from './well-known';
import { encodeWifi, WIFI_MEDIA_TYPE } from './wifi';

export type { NdefRecord } from './record';

export const MAX_RECORDS = 1000;
/** A record's type and its id each have one byte for their length. */
const LONGEST_NAME = 255;

const parseTextEncoding = oneOf(['utf-8', 'utf8', 'utf-16', 'utf16', 'utf-16be', 'utf-16le']);
const parseDataEncoding = oneOf(['hex', 'text', 'utf-8', 'utf8']);

function parseUrl(value: unknown, name: string, limit?: number): string {
  const url = parseString(value, name, limit).replace(/^[\r\n]+|(?<![\r\n])[\r\n]+$/g, '');
  if (canBeUrl(url)) return url;
  throw badInput(`${name} must be a URL on one line, such as https://example.com.`);
}

function parseHex(value: unknown, name: string, limit?: number): string {
  return toHex(parseBytes(value ?? '', name, 'hex', limit));
}

function parsePayload({ data, encoding }: Given, name: string): string {
  const isText = !isMissing(encoding) && parseDataEncoding(encoding, `${name}.encoding`) !== 'hex';
  if (typeof data === 'string' && !isText && /[^0-9a-fx\s:,-]/i.test(data)) {
    throw badInput(`${name}.data is not hex. For text, give the record encoding: "text".`);
  }
  return toHex(parseBytes(data, `${name}.data`, isText ? 'text' : 'hex'));
}

function parseText(given: Given, name: string): NdefRecord {
  const lang = isMissing(given.lang) ? DEFAULT_LANGUAGE : parseString(given.lang, `${name}.lang`).trim();
  if (!isLanguage(lang)) throw badInput(`${name}.lang must be a language code, such as en or de-CH.`);
  const encoding = isMissing(given.encoding) ? '' : parseTextEncoding(given.encoding, `${name}.encoding`);
  const record = { recordType: 'text', data: parseString(given.data, `${name}.data`), lang };
  return encoding.includes('16') ? { ...record, encoding: 'utf-16' } : record;
}

/** Web NFC gives the content as `data: {records}`. Where `records` is given, it wins over hex. */
function parsePoster(given: Given, name: string, nested: boolean): NdefRecord {
  const inner = given.records ?? (isPlainObject(given.data) ? given.data.records : undefined);
  if (inner === undefined) return { recordType: 'smart-poster', data: parsePayload(given, name) };
  if (nested) throw badInput(`${name} is a smart poster within a smart poster.`);
  const records = parseList(inner, `${name}.records`, true);
  return { recordType: 'smart-poster', data: toHex(encodeMessage(records)), records };
}

function mimeRecord(mediaType: string, payload: Buffer, name: string): NdefRecord {
  return { recordType: 'mime', mediaType, data: parseHex(payload, name) };
}

function parseContent(given: Given, name: string, nested: boolean): NdefRecord {
  if (isMissing(given.recordType)) throw badInput(`${name} needs a recordType, such as url, text or mime.`);
  const spelt = parseString(given.recordType, `${name}.recordType`, LONGEST_NAME + 1);
  const recordType = spelt.trim().toLowerCase();
  switch (recordType) {
    case 'text':
      return parseText(given, name);
    case 'url':
    case 'uri':
      return { recordType: 'url', data: parseUrl(given.data, `${name}.data`) };
    case 'smart-poster':
      return parsePoster(given, name, nested);
    case 'mime': {
      if (isMissing(given.mediaType)) throw badInput(`${name} needs a mediaType, such as text/plain.`);
      const mediaType = parseString(given.mediaType, `${name}.mediaType`, LONGEST_NAME);
      return { recordType, mediaType, data: parsePayload(given, name) };
    }
    case 'wifi':
      return mimeRecord(WIFI_MEDIA_TYPE, encodeWifi(given, name), name);
    case 'contact':
      return mimeRecord(CONTACT_MEDIA_TYPES[0], encodeContact(given, name), name);
    case 'android-app':
      return { recordType: APP_RECORD_TYPE, data: toHex(encodeApp(given.data, `${name}.data`)) };
    case 'absolute-url': {
      const payload = parseHex(given.payload, `${name}.payload`);
      const data = parseUrl(given.data, `${name}.data`, LONGEST_NAME);
      return payload ? { recordType, data, payload } : { recordType, data };
    }
    case 'empty':
      if ([given.data, given.id, given.idHex].every(isMissing)) return { recordType, data: '' };
      throw badInput(`${name} is an empty record, which has neither data nor an id.`);
    case 'unknown':
      return { recordType, data: parsePayload(given, name) };
    case 'raw': {
      const tnf = integer(TNF.wellKnown, TNF.external)(given.tnf, `${name}.tnf`);
      const typeHex = parseHex(given.typeHex, `${name}.typeHex`, LONGEST_NAME);
      return { recordType, tnf, typeHex, data: parsePayload(given, name) };
    }
  }
  if (isLocalType(spelt) || (isExternalType(spelt) && Buffer.byteLength(spelt) <= LONGEST_NAME)) {
    return { recordType: spelt, data: parsePayload(given, name) };
  }
  throw badInput(
    `${name}.recordType must be url, text, wifi, contact, android-app, mime, smart-poster, absolute-url, empty, unknown, ` +
      `or an external type such as example.com:name; not ${describeValue(spelt)}.`,
  );
}

function parseRecord(value: unknown, name: string, nested: boolean): NdefRecord {
  if (typeof value === 'string' && !isMissing(value)) {
    const url = linkOf(parseString(value, name).trim());
    return url ? { recordType: 'url', data: url } : parseText({ data: value }, name);
  }
  if (!isPlainObject(value) || isJsonBuffer(value)) {
    throw badInput(`${name} must be a URL, a text or a record object, not ${describeValue(value)}.`);
  }
  const record = withDecodedFields(parseContent(value, name, nested));
  const id = parseString(value.id ?? '', `${name}.id`, LONGEST_NAME);
  const idHex = parseHex(value.idHex, `${name}.idHex`, LONGEST_NAME);
  if (record.recordType === 'empty') return record;
  return id ? { ...record, id } : idHex ? { ...record, idHex } : record;
}

function parseList(value: unknown, name: string, nested: boolean): NdefRecord[] {
  if (!Array.isArray(value)) return [parseRecord(value, name, nested)];
  if (value.length > MAX_RECORDS) throw badInput(`${name} is too long: the limit is ${MAX_RECORDS} records.`);
  let size = 0;
  return Array.from(value, (item, at) => {
    const record = parseRecord(item, `${name}[${at}]`, nested);
    size += encodeMessage([record]).length;
    if (size > MAX_BYTES) throw badInput(`${name} is too long: the limit is ${MAX_BYTES} bytes.`);
    return record;
  });
}

/** A string is one URL or text record. Also takes a record object, and an array of either. */
export function parseRecords(value: unknown, name: string): NdefRecord[] {
  return parseList(value, name, false);
}
