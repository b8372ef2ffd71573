// NDEF on Mifare Classic: the directory says which sectors hold the message.
import { NO_BYTES, range } from '../../base/bytes';
import { badData, hasCode } from '../../base/errors';
import {
  decodeDirectory,
  gpbAllowsWriting,
  isNdefGpb,
  MAD1,
  MAD2,
  madVersionOf,
  NDEF_AID,
  type Directory,
  type MadPart,
} from '../../formats/ndef/mad';
import { splitTrailer } from '../../tags/access-bits';
import {
  CLASSIC_BLOCKS,
  firstBlockOf,
  MAD_KEY,
  NDEF_KEY,
  sectorOf,
  trailerOf,
  type ClassicType,
} from '../../tags/classic';
import { readInOrder } from '../blocks';
import type { ClassicMemory } from '../../memory/classic-memory';
import type { TagSession } from '../with-tag';
import { DataArea } from './data-area';
import { markedReadOnly, notFormatted, type NdefStore } from './store';
import { openTlvStore } from './tlv-store';
import { SectorRights } from '../../memory/write-checks';

export const BLOCK_SIZE = 16;

/** A directory that is there. `directory` is undefined when its checksum is wrong. */
export interface HeldPart {
  part: MadPart;
  directory: Directory | undefined;
}

export function dataBlocksOf(sector: number): number[] {
  return range(firstBlockOf(sector), trailerOf(sector) - firstBlockOf(sector));
}

export function hasSector(type: ClassicType, sector: number): boolean {
  return firstBlockOf(sector) < CLASSIC_BLOCKS[type];
}

export function sectorsWith(aid: number, parts: HeldPart[], type: ClassicType): number[] {
  return parts.flatMap(({ part, directory }) =>
    part.covers.filter((sector, at) => directory?.aids[at] === aid && hasSector(type, sector)),
  );
}

/** The public keys are part of the format, so they are tried beside any that were given. */
export function rightsOf(session: TagSession, memory: ClassicMemory): SectorRights {
  if (session.keys.keys.length > 0) memory.login.adopt(MAD_KEY, NDEF_KEY);
  return new SectorRights(memory);
}

export async function readDirectories(
  session: TagSession,
  rights: SectorRights,
  type: ClassicType,
): Promise<HeldPart[]> {
  const version = madVersionOf(splitTrailer(await rights.trailer(0)).gpb) ?? 0;
  const parts: HeldPart[] = [];
  for (const part of [MAD1, MAD2].slice(0, version).filter(({ sector }) => hasSector(type, sector))) {
    parts.push({ part, directory: decodeDirectory(await readInOrder(session, part.blocks)) });
  }
  return parts;
}

export function areaOf(session: TagSession, rights: SectorRights, sectors: number[]): DataArea {
  const blocks = sectors.flatMap(dataBlocksOf);
  return new DataArea(session, {
    blocks,
    skip: 0,
    size: blocks.length * BLOCK_SIZE,
    head: NO_BYTES,
    async findObstacle(changing) {
      for (const sector of new Set(changing.map(sectorOf))) {
        if (!gpbAllowsWriting(splitTrailer(await rights.trailer(sector)).gpb))
          return markedReadOnly(trailerOf(sector));
        const obstacle = await rights.findObstacle(changing.filter((block) => sectorOf(block) === sector));
        if (obstacle) return obstacle;
      }
      return undefined;
    },
  });
}

/** Some libraries list every sector in the directory, and then prepare only those that they write to. */
export async function isPrepared(
  memory: ClassicMemory,
  rights: SectorRights,
  sector: number,
): Promise<boolean> {
  if (await memory.login.tryKey(trailerOf(sector), { type: 'A', bytes: NDEF_KEY })) return true;
  try {
    return isNdefGpb(splitTrailer(await rights.trailer(sector)).gpb);
  } catch (error) {
    if (hasCode(error, 'AUTH_FAILED', 'READ_FAILED')) return false;
    throw error;
  }
}

/** How many of the sectors a message can run through. If the second and the last will do, the rest are trusted. */
async function usableCount(memory: ClassicMemory, rights: SectorRights, sectors: number[]): Promise<number> {
  const prepared = (at: number): Promise<boolean> => isPrepared(memory, rights, sectors[at]);
  const last = sectors.length - 1;
  if (last === 0 || !(await prepared(1))) return 1;
  if (last === 1 || (await prepared(last))) return sectors.length;
  let count = 2;
  while (count < last && (await prepared(count))) count++;
  return count;
}

export async function openClassic(session: TagSession, memory: ClassicMemory): Promise<NdefStore> {
  const { type } = memory.classic;
  const rights = rightsOf(session, memory);
  const parts = await readDirectories(session, rights, type);
  if (parts.some(({ directory }) => !directory)) {
    throw badData(
      "The checksum of this card's application directory is wrong. Operation format, with confirm, writes a new one.",
    );
  }
  const sectors = sectorsWith(NDEF_AID, parts, type);
  if (sectors.length === 0) throw notFormatted('that changes its keys');
  const count = await usableCount(memory, rights, sectors);
  const store = await openTlvStore(areaOf(session, rights, sectors));
  if (count === sectors.length) return store;
  const missing = sectors.slice(count).flatMap(dataBlocksOf).length * BLOCK_SIZE;
  return store.shortenedBy(
    missing,
    `Its directory lists sector ${sectors[count]}, which is not prepared for NDEF. Operation format, with confirm, prepares it if a key opens it.`,
  );
}
