// NDEF on Ultralight and NTAG.
import { range, toHex } from '../../base/bytes';
import { badData, needsConfirm } from '../../base/errors';
import { decodeType2Container, encodeType2Container, type Container } from '../../formats/ndef/containers';
import { bitOf } from '../../tags/layout';
import { CC_PAGE, COMMON_PAGES, FIRST_USER_PAGE, STATIC_LOCK_PAGE, TYPE2_CHIPS } from '../../tags/type2';
import { isType2Type } from '../../tags/type2';
import type { Layout } from '../../tags/layout';
import { hasAllBits } from '../../memory/block-write';
import type { TagSession } from '../with-tag';
import { DataArea } from './data-area';
import { markedReadOnly, notFormatted, type NdefStore } from './store';
import { openTlvStore, startMessage } from './tlv-store';
import { findLocked, lockedBlock } from '../../memory/write-checks';

const PAGE = 4;
const PAGES_IN_A_READ = 4;
/** Where the lock bit of page 0 would be in the static lock page. */
const STATIC_LOCK_BITS = 16;

/** The static lock page, the capability container, and what else the same read gives. */
async function readHead(session: TagSession): Promise<Buffer> {
  const head = await session.memory().read(STATIC_LOCK_PAGE, PAGES_IN_A_READ);
  return head.length > PAGE ? head : Buffer.concat([head, await session.memory().read(CC_PAGE, 1)]);
}

function userPagesOf(layout: Layout): number {
  return range(FIRST_USER_PAGE, layout.blockCount - FIRST_USER_PAGE).filter(
    (page) => layout.roleOf(page) === 'data',
  ).length;
}

/** A container may overstate the size, and lock bits follow the user pages. Only a change is worth probing for them. */
async function pageCountOf(session: TagSession, { size }: Container, forChange: boolean): Promise<number> {
  const declared = size / PAGE;
  const layout = forChange
    ? await session.memory().layoutThrough(FIRST_USER_PAGE + declared - 1, false)
    : session.card.pages?.chip;
  return layout ? Math.min(declared, userPagesOf(layout)) : declared;
}

async function areaOf(
  session: TagSession,
  head: Buffer,
  container: Container,
  forChange: boolean,
): Promise<DataArea> {
  const pageCount = await pageCountOf(session, container, forChange);
  return new DataArea(session, {
    blocks: range(FIRST_USER_PAGE, pageCount),
    skip: 0,
    size: pageCount * PAGE,
    head: head.subarray(2 * PAGE),
    origin: FIRST_USER_PAGE * PAGE,
    readAhead: PAGES_IN_A_READ,
    async findObstacle(pages) {
      if (!container.writable) return markedReadOnly(CC_PAGE);
      const locked = pages.find((page) => page < COMMON_PAGES && bitOf(head, STATIC_LOCK_BITS + page));
      if (locked !== undefined) return lockedBlock(locked);
      const beyond = pages.filter((page) => page >= COMMON_PAGES);
      if (beyond.length > 0) await session.memory().layoutThrough(Math.max(...beyond), true);
      return findLocked(session, beyond);
    },
  });
}

export async function openType2(session: TagSession, forChange: boolean): Promise<NdefStore> {
  const head = await readHead(session);
  const container = decodeType2Container(head.subarray(PAGE));
  if (!container) throw notFormatted('that is permanent');
  return openTlvStore(await areaOf(session, head, container, forChange));
}

export async function formatType2(session: TagSession, confirm: boolean): Promise<void> {
  const head = await readHead(session);
  const held = head.subarray(PAGE, 2 * PAGE);
  const present = decodeType2Container(held);
  if (present) return startMessage(await areaOf(session, head, present, true));

  const { type } = await session.memory().layout();
  const { ccSize } = TYPE2_CHIPS[isType2Type(type) ? type : 'mifare-ultralight'];
  const data = encodeType2Container(ccSize);
  if (!hasAllBits(data, held)) {
    throw badData(
      `This tag cannot be formatted: its one-time page 3 already holds ${toHex(held)}. Nothing was written.`,
    );
  }
  if (!confirm) throw needsConfirm('Writing the capability container in the one-time page 3');
  const area = await areaOf(session, head, { length: PAGE, size: ccSize * 8, writable: true }, true);
  await startMessage(area, [{ block: CC_PAGE, data }]);
}
