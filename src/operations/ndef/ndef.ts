// Reads, writes, erases and formats the NDEF message of any tag that can hold one.
import { hasCode, StrongLinkError, unsupported } from '../../base/errors';
import { decodeMessage, encodeMessage } from '../../formats/ndef/message';
import type { NdefRecord } from '../../formats/ndef/records';
import { familyOf } from '../../tags/tag';
import { classicMemoryOf, type TagSession } from '../with-tag';
import { openClassic } from './classic';
import { formatClassic } from './classic-format';
import type { NdefStore } from './store';
import { formatType2, openType2 } from './type2';
import { openType4 } from './type4';
import { formatType5, openType5 } from './type5';

export interface NdefResult {
  uid: string;
  records: NdefRecord[];
  /** The longest message that fits, in bytes. */
  capacity: number;
  writable: boolean;
}

function noNdef(session: TagSession): StrongLinkError {
  const { tag, card } = session;
  const family = familyOf(tag.type);
  if (family && !card.simple && ['classic', 'type2', 'vicinity', 'smartcard'].includes(family)) {
    return session.readerCannot(`use NDEF on a tag of type ${tag.type}`, ({ families }) =>
      families.includes(family),
    );
  }
  if (tag.type === 'unknown') {
    return unsupported(
      'The reader does not know what kind of tag this is, so it cannot reach any NDEF on it.',
    );
  }
  return unsupported(
    `A tag of type ${tag.type} holds no NDEF. Ultralight, NTAG, Mifare Classic, ISO 15693 and Type 4 tags do.`,
  );
}

export async function openStore(session: TagSession, forChange: boolean): Promise<NdefStore> {
  const { pages, vicinity, apdu } = session.card;
  const classic = classicMemoryOf(session);
  if (classic) return openClassic(session, classic);
  if (pages) return openType2(session, forChange);
  if (vicinity) return openType5(session, forChange);
  if (apdu) return openType4(session, apdu);
  throw noNdef(session);
}

/** A tag that is not formatted gives BAD_DATA, with `formatted: false` in its cause. */
export async function readNdef(session: TagSession): Promise<NdefResult> {
  const store = await openStore(session, false);
  const writable = await store.isWritable();
  return {
    uid: session.tag.uid,
    records: decodeMessage(await store.read()),
    capacity: store.capacity,
    writable,
  };
}

export async function writeNdef(session: TagSession, records: NdefRecord[]): Promise<NdefResult> {
  const message = encodeMessage(records);
  const store = await openStore(session, true);
  const { capacity } = store;
  if (message.length > capacity) {
    await store.checkLimit?.(message.length);
    const text = `The message has ${message.length} bytes, and this tag holds ${capacity}. Nothing was written.`;
    throw new StrongLinkError('NO_SPACE', text, { size: message.length, capacity }).adding(
      store.whyNoLarger ?? '',
      {},
    );
  }
  await store.write(message);
  return { uid: session.tag.uid, records, capacity, writable: true };
}

export async function eraseNdef(session: TagSession): Promise<NdefResult> {
  const store = await openStore(session, true);
  await store.erase();
  return { uid: session.tag.uid, records: [], capacity: store.capacity, writable: true };
}

/** A tag that is formatted already is only erased, which needs no confirm. */
export async function formatNdef(session: TagSession, confirm: boolean): Promise<NdefResult> {
  const { pages, vicinity } = session.card;
  const classic = classicMemoryOf(session);
  try {
    const erased = await eraseNdef(session);
    // A Classic may be formatted only in part.
    if (!classic || !confirm) return erased;
  } catch (error) {
    if (!hasCode(error, 'BAD_DATA')) throw error;
    if (!classic && !pages && !vicinity) {
      throw unsupported("This package cannot format a Type 4 card. Use a phone or its maker's tools.");
    }
  }
  if (classic) await formatClassic(session, classic, confirm);
  else if (pages) await formatType2(session, confirm);
  else await formatType5(session);
  const { capacity } = await openStore(session, true);
  return { uid: session.tag.uid, records: [], capacity, writable: true };
}
