import type { Contact } from './contact';
import type { Wifi } from './wifi';

/** A record as in Web NFC: plain JSON. */
export interface NdefRecord {
  /**
   * `text`, `url`, `mime`, `smart-poster`, `absolute-url`, `empty` or `unknown`; `example.com:name` for an
   * external type; `:name` for any other well-known type; `raw` for a type that has no such spelling.
   */
  recordType: string;
  /** A string for text and URLs, and hex otherwise. */
  data: string;
  lang?: string;
  /** Of a text. Absent for UTF-8. */
  encoding?: 'utf-16';
  mediaType?: string;
  id?: string;
  /** In place of an `id` that is not UTF-8. */
  idHex?: string;
  /** What a smart poster holds. */
  records?: NdefRecord[];
  /** Hex. What an `absolute-url` record carries besides its URL. */
  payload?: string;
  /** Of a `raw` record: its type name format, and its type in hex. */
  tnf?: number;
  typeHex?: string;
  /** What `data` says, in records of these kinds. A write goes by `data`. */
  wifi?: Wifi;
  contact?: Contact;
  app?: string;
}

export const DEFAULT_LANGUAGE = 'en';

export function isExternalType(recordType: string): boolean {
  return /^[^:\s]+:\S+$/.test(recordType);
}

export function isLocalType(recordType: string): boolean {
  return recordType.length > 1 && recordType.startsWith(':');
}
