// What stands in the way of writing records to a tag that somebody has just picked up.
import { fromHex } from '../../base/bytes';
import { hasCode, StrongLinkError } from '../../base/errors';
import { decodeType2Container } from '../../formats/ndef/containers';
import { MAD1, MAD2 } from '../../formats/ndef/mad';
import { decodeMessage, encodeMessage } from '../../formats/ndef/message';
import type { NdefRecord } from '../../formats/ndef/record';
import { tlvCapacity } from '../../formats/ndef/tlv';
import { CC_PAGE } from '../../tags/type2';
import { wholeLayoutOf } from '../dump/identify';
import { readMemoryMap, type MapBlock } from '../memory-map';
import { openStore } from '../ndef/ndef';
import type { NdefStore } from '../ndef/store';
import { formatType2 } from '../ndef/type2';
import type { TagSession } from '../with-tag';

/** What formatting changes besides data: a one-time page, for good; the keys; or nothing. */
export type FormatEffect = 'permanent' | 'keys' | 'plain';

export type Obstacle =
  | { holds: 'records'; records: NdefRecord[] }
  | { holds: 'damage'; problem: string }
  | { holds: 'blank' | 'data'; formatting: FormatEffect };

export type Holdings = Obstacle | { holds: 'nothing' } | { holds: 'same' };

/** As from the factory, or as a formatting that was cut short left it. */
const BLANK = /^(0300FE)?(0*|F*)$/;
/** The shortest capability container of an ISO 15693 tag. */
const CONTAINER_BYTES = 4;

function checkRoom(size: number, capacity: number, whyNoLarger = ''): void {
  if (size <= capacity) return;
  const message = `The message has ${size} bytes, and this tag holds ${capacity}. Nothing was written.`;
  throw new StrongLinkError('NO_SPACE', message, { size, capacity }).adding(whyNoLarger, {});
}

async function messageIn(store: NdefStore, wanted: Buffer): Promise<Holdings> {
  try {
    const held = await store.read();
    if (held.equals(wanted)) return { holds: 'same' };
    const records = decodeMessage(held);
    const isEmpty = records.every(({ recordType }) => recordType === 'empty');
    return isEmpty ? { holds: 'nothing' } : { holds: 'records', records };
  } catch (error) {
    if (!hasCode(error, 'BAD_DATA')) throw error;
    return { holds: 'damage', problem: error.message };
  }
}

async function ofFormatted(store: NdefStore, message: Buffer): Promise<Holdings> {
  const isWritable = await store.isWritable();
  const holdings = await messageIn(store, message);
  if (holdings.holds === 'same') return holdings;
  if (!isWritable) throw new StrongLinkError('WRITE_FAILED', 'This tag is read-only. Nothing was written.');
  checkRoom(message.length, store.capacity, store.whyNoLarger);
  return holdings;
}

/** Without `confirm` an unformatted tag is not written, and says why it could not be formatted with it either. */
async function declaredRoom(session: TagSession): Promise<number> {
  await formatType2(session, false).catch((error: unknown) => {
    if (!hasCode(error, 'NEEDS_CONFIRM')) throw error;
  });
  return 8 * ((await wholeLayoutOf(session)).ccSize ?? Infinity);
}

function effectOf({ card }: TagSession, blocks: MapBlock[]): FormatEffect {
  if (card.classic) return 'keys';
  return card.pages && !decodeType2Container(fromHex(blocks[CC_PAGE].hex)) ? 'permanent' : 'plain';
}

/** No tag is formatted for a message that will not fit. */
async function ofUnformatted(session: TagSession, message: Buffer): Promise<Holdings> {
  const blocks = await readMemoryMap(session);
  const formatting = effectOf(session, blocks);
  const usable = blocks.filter(({ role }) => ['data', 'value', 'locked', 'unreadable'].includes(role));
  const room = usable.filter(({ sector }) => sector !== MAD1.sector && sector !== MAD2.sector);
  const bytes = room.length * session.memory().blockSize - (session.card.vicinity ? CONTAINER_BYTES : 0);
  const declared = formatting === 'permanent' ? await declaredRoom(session) : Infinity;
  checkRoom(message.length, tlvCapacity(Math.min(bytes, declared)));
  return { holds: usable.every(({ hex }) => BLANK.test(hex)) ? 'blank' : 'data', formatting };
}

/** Changes nothing. Throws where it shows that no consent would get the records onto this tag. */
export async function holdingsOf(session: TagSession, records: NdefRecord[]): Promise<Holdings> {
  const message = encodeMessage(records);
  const { classic, pages, vicinity } = session.card;
  const store = await openStore(session, true).catch((error: unknown) => {
    if (!hasCode(error, 'BAD_DATA') || !(classic ?? pages ?? vicinity)) throw error;
  });
  return store ? ofFormatted(store, message) : ofUnformatted(session, message);
}
