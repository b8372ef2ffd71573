// NDEF on ISO 15693 tags.
import { chunksOf, NO_BYTES, padded, range } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import { decodeType5Container, encodeType5Container, type Container } from '../../formats/ndef/containers';
import { encodeNdefTlv } from '../../formats/ndef/tlv';
import { outOfReach, type TagMemory } from '../../memory/tag-memory';
import type { Layout } from '../../tags/layout';
import { ONE_BYTE_BLOCKS, vicinityChipOf } from '../../tags/vicinity';
import { readInOrder, writeInOrder } from '../blocks';
import type { TagSession } from '../with-tag';
import { DataArea } from './data-area';
import { markedReadOnly, notFormatted, type NdefStore } from './store';
import { openTlvStore, startMessage } from './tlv-store';
import { findLocked } from '../../memory/write-checks';

const LONGEST_CONTAINER = 8;
const SMALLEST_MEMORY = 12;

function readHead(session: TagSession): Promise<Buffer> {
  return readInOrder(session, range(0, Math.ceil(LONGEST_CONTAINER / session.memory().blockSize)));
}

/** Up to the first block that is not plain data, such as the counter of an ICODE SLIX2. */
function userSizeOf(layout: Layout): number {
  const blocks = range(0, layout.blockCount);
  return (blocks.find((block) => layout.roleOf(block) !== 'data') ?? blocks.length) * layout.blockSize;
}

function reachOf({ reach = Infinity, blockSize }: TagMemory): number {
  return reach * blockSize;
}

async function areaOf(
  session: TagSession,
  head: Buffer,
  container: Container,
  forChange: boolean,
): Promise<DataArea> {
  const memory = session.memory();
  const declaredEnd = container.length + container.size;
  const layout = await memory.layoutThrough(Math.ceil(declaredEnd / memory.blockSize) - 1, forChange);
  const end = Math.min(declaredEnd, userSizeOf(layout));
  return new DataArea(session, {
    blocks: range(0, Math.ceil(end / memory.blockSize)),
    skip: container.length,
    size: Math.max(0, end - container.length),
    head,
    limit: {
      size: Math.min(end, reachOf(memory)) - container.length,
      refuse(block) {
        throw outOfReach(session, block);
      },
    },
    findObstacle: async (blocks) => (container.writable ? findLocked(session, blocks) : markedReadOnly(0)),
  });
}

export async function openType5(session: TagSession, forChange: boolean): Promise<NdefStore> {
  const head = await readHead(session);
  const container = decodeType5Container(head);
  if (!container) throw notFormatted();
  return openTlvStore(await areaOf(session, head, container, forChange));
}

export async function formatType5(session: TagSession): Promise<void> {
  const head = await readHead(session);
  const present = decodeType5Container(head);
  if (present) return startMessage(await areaOf(session, head, present, true));

  const memory = session.memory();
  const { blockSize } = memory;
  const userSize = Math.min(userSizeOf(await memory.layout()), reachOf(memory));
  if (userSize < SMALLEST_MEMORY) throw unsupported(`This tag has only ${userSize} bytes, too few for NDEF.`);
  const { optionFlag = false } = vicinityChipOf(session.tag.uid);
  const container = encodeType5Container(userSize, optionFlag, userSize > ONE_BYTE_BLOCKS * blockSize);
  const start = padded(Buffer.concat([container, encodeNdefTlv(NO_BYTES, userSize)]), blockSize);
  const writes = chunksOf(start, blockSize).map((data, block) => ({ block, data }));
  const obstacle = await findLocked(session, range(0, writes.length));
  if (obstacle) throw obstacle;
  // The container goes last, so that it never announces old bytes.
  await writeInOrder(session, writes.reverse());
}
