// Proxmark's .bin and .eml of an ISO 15693 tag: a record of fixed size, whose length says which version it is.
import { fromHex, reversed } from '../../base/bytes';
import { badInput, unsupported } from '../../base/errors';
import type { TagImage } from '../../tags/image';
import { vicinityUid } from '../../tags/vicinity';
import { blockCountOf, MAX_BLOCK_SIZE, memoryOfCells, type Cells } from './blocks';
import { vicinityImage } from './images';

/** The UID comes first. After the block count: the IC reference, a lock byte a block, the data, and a state. */
const AT = { dsfid: 8, afi: 10, blockSize: 12, blockCount: 13 };
const DATA_SIZE = 2048;
const STATE_SIZE = 12;

type Version = Record<'countSize' | 'lockCount' | 'locksAt' | 'dataAt' | 'size', number>;

function version(countSize: number, lockCount: number): Version {
  const locksAt = AT.blockCount + countSize + 1;
  const dataAt = locksAt + lockCount;
  return { countSize, lockCount, locksAt, dataAt, size: dataAt + DATA_SIZE + STATE_SIZE };
}

/** Of 2,235 and 2,332 bytes. Most releases of Proxmark load only the first, and the latest load all. */
const WRITTEN = [version(1, 160), version(2, 256)];
const VERSIONS = [...WRITTEN, version(1, 64), version(2, 160), version(2, 255)];

export function isVicinityRecord(size: number): boolean {
  return VERSIONS.some((each) => each.size === size);
}

export function parseVicinityRecord(cells: Cells): TagImage {
  const bytes = memoryOfCells(cells, 1).data;
  const { countSize, lockCount, locksAt, dataAt } = VERSIONS.filter(({ size }) => size === cells.length)[0];
  const [blockSize, count] = [bytes[AT.blockSize], bytes.readUIntLE(AT.blockCount, countSize)];
  const uid = vicinityUid(bytes.subarray(0, 8));
  const size = blockSize * count;
  if (size === 0 || size > DATA_SIZE || blockSize > MAX_BLOCK_SIZE || !/^(E0|60)/.test(uid)) {
    throw badInput(
      `The dump has the ${cells.length} bytes of Proxmark's file of an ISO 15693 tag, but no UID and size in it.`,
    );
  }
  return vicinityImage(memoryOfCells(cells.slice(dataAt, dataAt + size), blockSize), {
    uid,
    dsfid: bytes[AT.dsfid],
    afi: bytes[AT.afi],
    locked: Array.from({ length: count }, (_, block) => block < lockCount && bytes[locksAt + block] !== 0),
  });
}

export function vicinityRecordOf(image: TagImage): Buffer {
  const count = blockCountOf(image);
  const chosen = WRITTEN.find(({ lockCount }) => count <= lockCount);
  if (!chosen || image.data.length > DATA_SIZE)
    throw unsupported(
      `An eml file holds at most 256 blocks and ${DATA_SIZE} bytes, as Proxmark does. Use json.`,
    );
  if (!image.uid)
    throw unsupported('An eml file of an ISO 15693 tag needs a UID, and this dump has none. Use json.');
  const record = Buffer.alloc(chosen.size);
  reversed(fromHex(image.uid)).copy(record);
  record[AT.dsfid] = image.dsfid ?? 0;
  record[AT.afi] = image.afi ?? 0;
  record[AT.blockSize] = image.blockSize;
  record.writeUIntLE(count, AT.blockCount, chosen.countSize);
  record.set(image.locked?.map(Number) ?? [], chosen.locksAt);
  image.data.copy(record, chosen.dataAt);
  return record;
}
