// Between the bytes of an NDEF message and its records.
import { fromHex, toHex } from '../../base/bytes';
import { hasCode } from '../../base/errors';
import { isMissing } from '../../base/parse-values';
import { APP_RECORD_TYPE, decodeApp } from './android-app';
import { CONTACT_MEDIA_TYPES, decodeContact } from './contact';
import { joinMessage, splitMessage, TNF, type RawRecord } from './framing';
import { DEFAULT_LANGUAGE, isExternalType, isLocalType, type NdefRecord } from './record';
import { canBeUrl, decodeTextPayload, decodeUrl, decodeUtf8 } from './well-known';
import { encodeTextPayload, encodeUrl, withoutPadding } from './well-known';
import { decodeWifi, WIFI_MEDIA_TYPE } from './wifi';

/** Adds what a Wi-Fi, contact or app record says, where that can be read. */
export function withDecodedFields(record: NdefRecord): NdefRecord {
  const mediaType = record.mediaType?.split(';')[0].trim().toLowerCase() ?? '';
  const wifi = mediaType === WIFI_MEDIA_TYPE && decodeWifi(fromHex(record.data));
  const contact = CONTACT_MEDIA_TYPES.includes(mediaType) && decodeContact(fromHex(record.data));
  const app =
    record.recordType.toLowerCase() === APP_RECORD_TYPE && decodeApp(withoutPadding(fromHex(record.data)));
  return { ...record, ...(wifi && { wifi }), ...(contact && { contact }), ...(app && { app }) };
}

/** A poster within a poster stays hex, and so does a broken one. */
function posterRecords(payload: Buffer): Pick<NdefRecord, 'records'> {
  try {
    return { records: splitMessage(payload).map((record) => decodeRecord(record, true)) };
  } catch (error) {
    if (hasCode(error, 'BAD_DATA')) return {};
    throw error;
  }
}

/** A text or URL with a bad payload stays hex, so that it does not hide the records around it. */
function decodeWellKnown(type: string, payload: Buffer, nested: boolean): NdefRecord {
  const text = type === 'T' ? decodeTextPayload(payload) : undefined;
  if (text) return { recordType: 'text', ...text };
  const url = type === 'U' ? decodeUrl(payload) : undefined;
  if (url) return { recordType: 'url', data: url };
  if (type !== 'Sp') return { recordType: `:${type}`, data: toHex(payload) };
  return { recordType: 'smart-poster', data: toHex(payload), ...(nested ? {} : posterRecords(payload)) };
}

function decodeContent({ tnf, type, payload }: RawRecord, nested: boolean): NdefRecord {
  const data = toHex(payload);
  const name = decodeUtf8(type) ?? '';
  if (tnf === TNF.empty) return { recordType: 'empty', data };
  if (tnf === TNF.unknown) return { recordType: 'unknown', data };
  if (tnf === TNF.wellKnown && name) return decodeWellKnown(name, payload, nested);
  if (tnf === TNF.mime && !isMissing(name)) return { recordType: 'mime', mediaType: name, data };
  if (tnf === TNF.external && isExternalType(name)) return { recordType: name, data };
  const url = decodeUtf8(withoutPadding(type)) ?? '';
  if (tnf === TNF.absoluteUrl && canBeUrl(url)) {
    return { recordType: 'absolute-url', data: url, ...(data ? { payload: data } : {}) };
  }
  return { recordType: 'raw', tnf, typeHex: toHex(type), data };
}

function decodeRecord(raw: RawRecord, nested: boolean): NdefRecord {
  const record = withDecodedFields(decodeContent(raw, nested));
  if (raw.id.length === 0) return record;
  const id = decodeUtf8(raw.id);
  return id === undefined ? { ...record, idHex: toHex(raw.id) } : { ...record, id };
}

export function decodeMessage(bytes: Buffer): NdefRecord[] {
  return splitMessage(bytes).map((record) => decodeRecord(record, false));
}

function encodeContent(record: NdefRecord): Omit<RawRecord, 'id'> {
  const { recordType, data, lang = DEFAULT_LANGUAGE, encoding, records } = record;
  const raw = (tnf: number, type: string, payload = fromHex(data)): Omit<RawRecord, 'id'> => ({
    tnf,
    type: Buffer.from(type),
    payload,
  });
  switch (recordType) {
    case 'text':
      return raw(TNF.wellKnown, 'T', encodeTextPayload({ data, lang, encoding }));
    case 'url':
      return raw(TNF.wellKnown, 'U', encodeUrl(data));
    case 'smart-poster':
      return raw(TNF.wellKnown, 'Sp', records && encodeMessage(records));
    case 'mime':
      return raw(TNF.mime, record.mediaType ?? '');
    case 'absolute-url':
      return raw(TNF.absoluteUrl, data, fromHex(record.payload ?? ''));
    case 'empty':
    case 'unknown':
      return raw(TNF[recordType], '');
    case 'raw':
      return { ...raw(record.tnf ?? TNF.unknown, ''), type: fromHex(record.typeHex ?? '') };
    default:
      return isLocalType(recordType)
        ? raw(TNF.wellKnown, recordType.slice(1))
        : raw(TNF.external, recordType);
  }
}

/** Takes records that `parseRecords` or `decodeMessage` gave. */
export function encodeMessage(records: NdefRecord[]): Buffer {
  const idOf = ({ id, idHex = '' }: NdefRecord): Buffer => (id ? Buffer.from(id) : fromHex(idHex));
  return joinMessage(records.map((record) => ({ ...encodeContent(record), id: idOf(record) })));
}
