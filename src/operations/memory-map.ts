// A tag's memory for people to look at. Unlike a dump, it holds no key.
import { hexNumber, range } from '../base/bytes';
import { blockCountOf, knownBytes } from '../formats/dump/blocks';
import { lockStatesOf } from '../memory/write-checks';
import {
  dataRights,
  decodeAccess,
  trailerRights,
  type AccessConditions,
  type DataRights,
  type TrailerRights,
} from '../tags/access-bits';
import { decodeValueBlock, isClassicType, sectorOf, trailerOf } from '../tags/classic';
import type { TagImage } from '../tags/image';
import type { BlockRole, Layout } from '../tags/layout';
import { wholeLayoutOf } from './dump/identify';
import { readImage } from './dump/read-image';
import type { TagSession } from './with-tag';

export type MapRole = BlockRole | 'value' | 'locked' | 'unreadable';

export interface MapBlock {
  block: number;
  role: MapRole;
  /** Two characters a byte: `**` for part of a key, and `??` for one that is unknown. */
  hex: string;
  /** One character a byte: a dot for all but printable ASCII. */
  text: string;
  /** The rest are of a Mifare Classic. Rights are absent where the access bits could not be read. */
  sector?: number;
  value?: number;
  rights?: DataRights;
  trailerRights?: TrailerRights;
}

function isKeyByte(role: BlockRole, offset: number): boolean {
  return role === 'key' || (role === 'trailer' && (offset < 6 || offset >= 10));
}

function plainBlock(image: TagImage, block: number, role: BlockRole, isLocked: boolean): MapBlock {
  const { data, known, blockSize } = image;
  const start = block * blockSize;
  const cells = range(0, blockSize).map((offset) => {
    if (!known[start + offset]) return role === 'key' ? '**' : '??';
    return isKeyByte(role, offset) ? '**' : data[start + offset];
  });
  const isUnreadable = role !== 'reserved' && cells.every((cell) => cell === '??');
  return {
    block,
    role: isUnreadable ? 'unreadable' : isLocked && role === 'data' ? 'locked' : role,
    hex: cells.map((cell) => (typeof cell === 'number' ? hexNumber(cell) : cell)).join(''),
    text: cells
      .map((cell) => (typeof cell === 'number' && cell >= 32 && cell < 127 ? String.fromCharCode(cell) : '.'))
      .join(''),
  };
}

function conditionsOf(image: TagImage, sector: number): AccessConditions | undefined {
  const access = knownBytes(image, trailerOf(sector) * image.blockSize + 6, 3);
  return access && decodeAccess(access);
}

function classicBlock(image: TagImage, block: number, role: BlockRole): MapBlock {
  const sector = sectorOf(block);
  const conditions = conditionsOf(image, sector);
  const ofTrailer = conditions && trailerRights(conditions);
  if (role === 'trailer')
    return { ...plainBlock(image, block, role, false), sector, trailerRights: ofTrailer };
  if (role !== 'data') return { ...plainBlock(image, block, role, false), sector };

  const rights = conditions && dataRights(conditions, block);
  const isFrozen = ofTrailer?.writeBits === '' && rights?.write === '' && rights.decrement === '';
  const plain = { ...plainBlock(image, block, role, isFrozen), sector, rights };
  const bytes = knownBytes(image, block * image.blockSize, image.blockSize);
  const value = bytes && decodeValueBlock(bytes);
  return value === undefined ? plain : { ...plain, role: isFrozen ? 'locked' : 'value', value };
}

export function memoryMapOf(image: TagImage, layout: Layout, locked: readonly boolean[] = []): MapBlock[] {
  return range(0, blockCountOf(image)).map((block) =>
    isClassicType(image.type)
      ? classicBlock(image, block, layout.roleOf(block))
      : plainBlock(image, block, layout.roleOf(block), locked[block] ?? false),
  );
}

export async function readMemoryMap(session: TagSession): Promise<MapBlock[]> {
  const layout = await wholeLayoutOf(session);
  const image = await readImage(session, layout);
  const locked = session.card.vicinity ? image.locked : await lockStatesOf(session, 0, blockCountOf(image));
  return memoryMapOf(image, layout, locked);
}
