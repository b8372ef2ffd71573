// The encodings in which spreadsheets save CSV.
import { cleanText, decodeUtf16 } from '../text-file';

export type Charset = 'ascii' | 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'windows-1252';

// Bytes 80 to 9F. The TextDecoder of some Node versions takes them for Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const BEYOND_ASCII = /[\u0080-\uFFFF]/;
const BOM = '\uFEFF';

function from1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

function to1252(text: string): Buffer {
  const byteOf = (sign: string): string => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(sign));
  return Buffer.from(text.replace(/[\u0100-\uFFFF]/g, byteOf), 'latin1');
}

function decode(bytes: Buffer): [string, Charset] {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0))
    return [decodeUtf16(bytes, false), 'utf-16le'];
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d))
    return [decodeUtf16(bytes, true), 'utf-16be'];
  const text = bytes.toString('utf8');
  if (text.startsWith(BOM)) return [text, 'utf-8-bom'];
  if (!text.includes('\uFFFD')) return [text, text.length === bytes.length ? 'ascii' : 'utf-8'];
  return bytes.equals(Buffer.from(text)) ? [text, 'utf-8'] : [from1252(bytes), 'windows-1252'];
}

export function decodeSheet(bytes: Buffer): { text: string; charset: Charset } {
  const [text, charset] = decode(bytes);
  return { text: cleanText(text), charset };
}

/** Text that the file's encoding cannot hold makes it UTF-8, with the mark that Excel needs. */
export function encodeSheet(text: string, charset: Charset): { bytes: Buffer; charset: Charset } {
  const kept = (bytes: Buffer): { bytes: Buffer; charset: Charset } => ({ bytes, charset });
  if (charset === 'utf-16le') return kept(Buffer.from(BOM + text, 'utf16le'));
  if (charset === 'utf-16be') return kept(Buffer.from(BOM + text, 'utf16le').swap16());
  if (charset === 'utf-8' || (charset === 'ascii' && !BEYOND_ASCII.test(text)))
    return kept(Buffer.from(text));
  const narrow = charset === 'windows-1252' ? to1252(text) : undefined;
  if (narrow && from1252(narrow) === text) return kept(narrow);
  return { bytes: Buffer.from(BOM + text), charset: 'utf-8-bom' };
}
