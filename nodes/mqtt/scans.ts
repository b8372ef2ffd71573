// Home Assistant takes every message on the scan topic for a tap that has just happened.
import type { NodeMessage } from 'node-red';
import { isPlainObject } from '../../src/base/parse-values';
import { RecentMap } from '../../src/base/recent-map';
import { formatId } from '../../src/formats/tag-id';
import { ndefOnArrival } from '../watch/ndef-on-arrival';
import type { TagMessage } from './event';
import type { ReaderView } from './reader-view';

const TAG_URL = 'https://www.home-assistant.io/tag/';
/** These come every time, so the UID is such a tag's id. After any other failure it might be the wrong one. */
const LASTING_FAILURES: unknown[] = ['AUTH_FAILED', 'BAD_DATA', 'UNSUPPORTED'];
const REMEMBERED_MESSAGES = 100;

function idInUrl(records: unknown): string | undefined {
  const urls = (Array.isArray(records) ? records : [])
    .filter(isPlainObject)
    .filter(({ recordType }) => recordType === 'url');
  return urls
    .map(({ data }) => String(data))
    .find((url) => url.startsWith(TAG_URL))
    ?.slice(TAG_URL.length);
}

export class Scans {
  /** One tap may come both straight from a watch node and by way of a check node. */
  private readonly handled = new RecentMap<string, true>(REMEMBERED_MESSAGES);

  constructor(
    private readonly view: ReaderView,
    private readonly warn: (message: string) => void,
  ) {}

  /** The tag's id in Home Assistant, if this message is a scan. */
  async idOf(
    msg: NodeMessage,
    { kind, readerName, fields }: TagMessage,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    const { uid, resting, repeat } = fields;
    const isTap = kind === 'arrived' && !resting && !msg.resting && !repeat && readerName === this.view.name;
    if (!isTap || typeof uid !== 'string' || !/^([0-9A-F]{2})+$/i.test(uid)) return undefined;
    const tap = `${msg._msgid} ${uid}`;
    if (this.handled.has(tap)) return undefined;
    this.handled.set(tap, true);

    const { reader } = this.view;
    const isUnread = !('records' in fields || 'ndefError' in fields) && reader && this.view.hasSeen(uid);
    const { records, ndefError } = isUnread ? await ndefOnArrival(reader, () => ({ uid, signal })) : fields;
    if (!isPlainObject(ndefError) || LASTING_FAILURES.includes(ndefError.code))
      return idInUrl(records) || formatId(uid.toUpperCase(), 'hyphens');
    this.warn(`The scan of ${uid} was not reported. Present the tag again. ${String(ndefError.message)}`);
    return undefined;
  }
}
