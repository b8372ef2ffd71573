// Formats a Mifare Classic. Sector 0 goes last, so a card that is pulled away can be formatted again.
import { chunksOf, isAllZero, NO_BYTES } from '../../base/bytes';
import { hasCode, needsConfirm, StrongLinkError } from '../../base/errors';
import {
  encodeDirectory,
  FREE_AID,
  MAD_GPB,
  MAD1,
  MAD2,
  NDEF_AID,
  NDEF_GPB,
  NO_SECTOR_AID,
} from '../../formats/ndef/mad';
import { encodeNdefTlv } from '../../formats/ndef/tlv';
import { ACCESS_PRESETS, joinTrailer, type Trailer } from '../../tags/access-bits';
import {
  FACTORY_KEY,
  firstBlockOf,
  MAD_KEY,
  NDEF_KEY,
  trailerOf,
  type ClassicType,
} from '../../tags/classic';
import { writeInOrder, type BlockWrite } from '../blocks';
import { classicTypeOf } from '../classic-type';
import { readReadable } from '../read-readable';
import type { ClassicMemory } from '../../memory/classic-memory';
import type { TagSession } from '../with-tag';
import {
  areaOf,
  BLOCK_SIZE,
  dataBlocksOf,
  hasSector,
  isPrepared,
  readDirectories,
  rightsOf,
  sectorsWith,
  type HeldPart,
} from './classic';
import { startMessage } from './tlv-store';
import type { SectorRights } from '../../memory/write-checks';

const FORMATTING = 'Formatting a Mifare Classic, which changes its keys and clears its data,';

function blankDirectories(type: ClassicType): HeldPart[] {
  return [MAD1, MAD2]
    .filter(({ sector }) => hasSector(type, sector))
    .map((part) => {
      const aids = part.covers.map((sector) => (hasSector(type, sector) ? FREE_AID : NO_SECTOR_AID));
      return { part, directory: { info: 1, aids } };
    });
}

/** NDEF sectors must follow each other, apart from the gap of the second directory. */
function firstRun(sectors: number[]): number[] {
  const gap = sectors.findIndex(
    (sector, at) => at > 0 && sector - sectors[at - 1] > (sector === MAD2.sector + 1 ? 2 : 1),
  );
  return gap < 0 ? sectors : sectors.slice(0, gap);
}

/** Key B becomes the key that guards the sector now, so its owner can still change it. */
async function trailerWrite(
  rights: SectorRights,
  sector: number,
  trailer: Omit<Trailer, 'keyB'>,
): Promise<BlockWrite> {
  const writer = await rights.writerOf(trailerOf(sector));
  if (writer instanceof StrongLinkError) throw writer;
  const keyB = isAllZero(writer.bytes) ? FACTORY_KEY : writer.bytes;
  return { block: trailerOf(sector), data: joinTrailer({ ...trailer, keyB }) };
}

/** Old data is cleared, since the new key A is public. */
async function sectorWrites(
  session: TagSession,
  rights: SectorRights,
  sector: number,
  isFirst: boolean,
): Promise<BlockWrite[]> {
  const trailer = await trailerWrite(rights, sector, {
    keyA: NDEF_KEY,
    access: ACCESS_PRESETS['read-write'],
    gpb: NDEF_GPB,
  });
  const { held } = await readReadable(session, dataBlocksOf(sector));
  const writes = dataBlocksOf(sector).map((block) => {
    const content =
      isFirst && block === firstBlockOf(sector) ? encodeNdefTlv(NO_BYTES, BLOCK_SIZE) : NO_BYTES;
    return { block, data: Buffer.concat([content, Buffer.alloc(BLOCK_SIZE)], BLOCK_SIZE) };
  });
  return [trailer, ...writes.filter(({ block, data }) => !held.get(block)?.equals(data))];
}

async function directoryWrites(
  rights: SectorRights,
  { part, directory }: HeldPart,
  sectors: number[],
): Promise<BlockWrite[]> {
  const obstacle = await rights.findObstacle(part.blocks);
  if (obstacle) throw obstacle;
  const aids = part.covers.map((sector, at) =>
    sectors.includes(sector) ? NDEF_AID : (directory?.aids[at] ?? FREE_AID),
  );
  const blocks = chunksOf(encodeDirectory({ info: directory?.info ?? 1, aids }), BLOCK_SIZE);
  return blocks.map((data, at) => ({ block: part.blocks[at], data }));
}

/** Prepares the sectors that the directory already lists, up to the first that no key may change. */
async function prepareListed(
  session: TagSession,
  memory: ClassicMemory,
  rights: SectorRights,
  sectors: number[],
  confirm: boolean,
): Promise<void> {
  const writes: BlockWrite[] = [];
  for (const sector of confirm ? sectors : sectors.slice(0, 1)) {
    if (await isPrepared(memory, rights, sector)) continue;
    if (!confirm) throw needsConfirm(FORMATTING);
    try {
      const obstacle = await rights.findObstacle(dataBlocksOf(sector));
      if (obstacle) throw obstacle;
      // Here the trailer marks the sector as done, so it goes last.
      writes.push(...(await sectorWrites(session, rights, sector, sector === sectors[0])).reverse());
    } catch (error) {
      if (sector === sectors[0] || !hasCode(error, 'AUTH_FAILED', 'WRITE_FAILED')) throw error;
      break;
    }
  }
  await writeInOrder(session, writes);
}

/** Sectors that a sound directory gives to other applications are left alone, and so are its own keys. */
export async function formatClassic(
  session: TagSession,
  memory: ClassicMemory,
  confirm: boolean,
): Promise<void> {
  const rights = rightsOf(session, memory);
  const type = await classicTypeOf(session, memory);
  const held = await readDirectories(session, rights, type);
  const isSound = held.length > 0 && held.every(({ directory }) => directory);
  const present = isSound ? sectorsWith(NDEF_AID, held, type) : [];
  if (present.length > 0) {
    await prepareListed(session, memory, rights, present, confirm);
    return startMessage(areaOf(session, rightsOf(session, memory), present));
  }

  const parts = isSound ? held : blankDirectories(type);
  const sectors = firstRun(sectorsWith(FREE_AID, parts, type));
  if (sectors.length === 0) {
    throw new StrongLinkError(
      'NO_SPACE',
      'Every sector of this card belongs to another application. Nothing was written.',
    );
  }
  if (!confirm) throw needsConfirm(FORMATTING);

  const writes: BlockWrite[] = [];
  for (const sector of sectors)
    writes.push(...(await sectorWrites(session, rights, sector, sector === sectors[0])));
  const madTrailer = {
    keyA: MAD_KEY,
    access: ACCESS_PRESETS['write-with-b'],
    gpb: MAD_GPB[parts.length > 1 ? 2 : 1],
  };
  for (const each of [...parts].reverse()) {
    writes.push(...(await directoryWrites(rights, each, sectors)));
    if (!isSound) writes.push(await trailerWrite(rights, each.part.sector, madTrailer));
  }
  await writeInOrder(session, writes);
}
