// The payloads of text and URL records. A decoder gives undefined for a payload that breaks the rules.
import { decodeUtf16 } from '../text-file';

// prettier-ignore
export const URL_PREFIXES = [
  '', 'http://www.', 'https://www.', 'http://', 'https://', 'tel:', 'mailto:',
  'ftp://anonymous:anonymous@', 'ftp://ftp.', 'ftps://', 'sftp://', 'smb://', 'nfs://', 'ftp://', 'dav://',
  'news:', 'telnet://', 'imap:', 'rtsp://', 'urn:', 'pop:', 'sip:', 'sips:', 'tftp:', 'btspp://',
  'btl2cap://', 'btgoep://', 'tcpobex://', 'irdaobex://', 'file://', 'urn:epc:id:', 'urn:epc:tag:',
  'urn:epc:pat:', 'urn:epc:raw:', 'urn:epc:', 'urn:nfc:',
];

const UTF16 = 0x80;
const LANGUAGE_LENGTH = 0x3f;

export interface Text {
  data: string;
  lang: string;
  /** Absent for UTF-8. */
  encoding?: 'utf-16';
}

export function decodeUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString('utf8');
  return Buffer.from(text, 'utf8').equals(bytes) ? text : undefined;
}

export function isLanguage(text: string): boolean {
  return /^[!-~]{1,63}$/.test(text);
}

/** Not empty, and without control codes. */
export function canBeUrl(text: string): boolean {
  return text !== '' && !/[^ -\uFFFF]/.test(text);
}

/** Writers with a fixed buffer fill it up with zeros, which phones ignore. */
export function withoutPadding(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

export function decodeUrl(payload: Buffer): string | undefined {
  const prefix: string | undefined = URL_PREFIXES[payload[0]];
  const unpadded = withoutPadding(payload.subarray(1));
  // Padding alone is no URL.
  const rest = decodeUtf8(unpadded.length > 0 ? unpadded : payload.subarray(1));
  return prefix !== undefined && rest !== undefined && canBeUrl(prefix + rest) ? prefix + rest : undefined;
}

export function encodeUrl(url: string): Buffer {
  const [prefix] = URL_PREFIXES.filter((start) => url.startsWith(start)).sort((a, b) => b.length - a.length);
  return Buffer.concat([Buffer.from([URL_PREFIXES.indexOf(prefix)]), Buffer.from(url.slice(prefix.length))]);
}

export function decodeTextPayload(payload: Buffer): Text | undefined {
  const start = 1 + (payload[0] & LANGUAGE_LENGTH);
  // Some writers leave the language out. "und" is the code for an undetermined one.
  const lang = payload.toString('latin1', 1, start) || 'und';
  if (start > payload.length || !isLanguage(lang)) return undefined;
  const body = payload.subarray(start);
  if (payload[0] & UTF16) {
    if (body.length % 2 !== 0) return undefined;
    const littleEndian = body[0] === 0xff && body[1] === 0xfe;
    return { data: decodeUtf16(body, !littleEndian).replace(/^\uFEFF/, ''), lang, encoding: 'utf-16' };
  }
  const data = decodeUtf8(body);
  return data === undefined ? undefined : { data, lang };
}

export function encodeTextPayload({ data, lang, encoding }: Text): Buffer {
  const body = encoding ? Buffer.from(`\uFEFF${data}`, 'utf16le').swap16() : Buffer.from(data, 'utf8');
  return Buffer.concat([Buffer.from([(encoding ? UTF16 : 0) | lang.length]), Buffer.from(lang), body]);
}
