// NDEF on Mifare Classic: the directory says which sectors hold the message.
import { NO_BYTES, range } from '../../base/bytes';
import { badData } from '../../base/errors';
import {
  decodeDirectory,
  gpbAllowsWriting,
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
import { SectorRights } from './write-checks';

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
    size: blocks.length * 16,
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
  return openTlvStore(areaOf(session, rights, sectors));
}
