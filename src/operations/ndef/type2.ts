// NDEF on Ultralight and NTAG.
import { range, toHex } from '../../base/bytes';
import { badData, needsConfirm, unsupported } from '../../base/errors';
import { decodeType2Container, encodeType2Container, type Container } from '../../formats/ndef/containers';
import { bitOf } from '../../tags/layout';
import {
  CC_PAGE,
  COMMON_PAGES,
  FIRST_USER_PAGE,
  PAGE_SIZE as PAGE,
  STATIC_LOCK_PAGE,
  type Type2Chip,
} from '../../tags/type2';
import { hasAllBits } from '../../memory/block-write';
import type { Type2Memory } from '../../memory/type2-memory';
import { SECOND_SECTOR } from '../../memory/type2-pages';
import type { TagSession } from '../with-tag';
import { DataArea, type AreaMap } from './data-area';
import { markedReadOnly, notFormatted, type NdefStore } from './store';
import { openTlvStore, startMessage } from './tlv-store';
import { findLocked, lockedBlock } from '../../memory/write-checks';

const PAGES_IN_A_READ = 4;
/** Where the lock bit of page 0 would be in the static lock page. */
const STATIC_LOCK_BITS = 16;

const MAY_BE_LARGER =
  'If the tag is a larger one whose password hides all from page 16 on, which only an SL500F notices, lift that first.';

/** The static lock page, the capability container, and what else the same read gives. */
async function readHead(session: TagSession): Promise<Buffer> {
  const head = await session.memory().read(STATIC_LOCK_PAGE, PAGES_IN_A_READ);
  return head.length > PAGE ? head : Buffer.concat([head, await session.memory().read(CC_PAGE, 1)]);
}

function memoryOf(session: TagSession): Type2Memory {
  return session.memory() as Type2Memory;
}

/** Past the user pages that are known, a tag may have more that it declares rightly. */
function limitOf(session: TagSession, chip: Type2Chip): AreaMap['limit'] {
  if (!chip.hasSecondSector && (!chip.doubt || chip.ccSize > 0)) return undefined;
  return {
    size: (chip.userEnd - FIRST_USER_PAGE) * PAGE,
    async refuse(page) {
      if (!chip.doubt) throw unsupported(`${SECOND_SECTOR} Nothing was written.`);
      await session.memory().read(page, 1);
      throw unsupported(
        `The message reaches page ${page}, and only those below ${chip.userEnd} are known to be data. ${chip.doubt} Nothing was written.`,
      );
    },
  };
}

async function areaOf(
  session: TagSession,
  head: Buffer,
  container: Container,
  forChange: boolean,
): Promise<DataArea> {
  // A container may overstate the size, and lock bits follow the user pages. Only a change is worth a search for them.
  const declaredEnd = FIRST_USER_PAGE + container.size / PAGE;
  const chip = forChange
    ? await memoryOf(session).layoutThrough(declaredEnd - 1, false)
    : session.card.pages?.chip;
  const limit = chip && chip.userEnd < declaredEnd ? limitOf(session, chip) : undefined;
  const pageCount = (chip && !limit ? Math.min(declaredEnd, chip.userEnd) : declaredEnd) - FIRST_USER_PAGE;
  return new DataArea(session, {
    blocks: range(FIRST_USER_PAGE, pageCount),
    skip: 0,
    size: pageCount * PAGE,
    head: head.subarray(2 * PAGE),
    origin: FIRST_USER_PAGE * PAGE,
    readAhead: PAGES_IN_A_READ,
    limit,
    async findObstacle(pages) {
      if (!container.writable) return markedReadOnly(CC_PAGE);
      const locked = pages.find((page) => page < COMMON_PAGES && bitOf(head, STATIC_LOCK_BITS + page));
      if (locked !== undefined) return lockedBlock(locked);
      const beyond = pages.filter((page) => page >= COMMON_PAGES);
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

  const { ccSize, doubt, pages } = await memoryOf(session).layout();
  if (ccSize === 0)
    throw unsupported(
      `Formatting puts the tag's size into its one-time page 3 for good, and that size is not known. ${doubt} Nothing was written.`,
    );
  const data = encodeType2Container(ccSize);
  if (!hasAllBits(data, held)) {
    throw badData(
      `This tag cannot be formatted: its one-time page 3 already holds ${toHex(held)}. Nothing was written.`,
    );
  }
  if (!confirm) {
    const change = `Writing the capability container, with a size of ${ccSize * 8} bytes, in the one-time page 3`;
    throw needsConfirm(change, pages === COMMON_PAGES ? MAY_BE_LARGER : '');
  }
  const area = await areaOf(session, head, { length: PAGE, size: ccSize * 8, writable: true }, true);
  await startMessage(area, [{ block: CC_PAGE, data }]);
}
