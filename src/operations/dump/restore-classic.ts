// Checks a restore against a Classic's keys and access bits, and leaves out what the card holds already.
import { isAllZero } from '../../base/bytes';
import { badInput } from '../../base/errors';
import { knownBytes } from '../../formats/dump/blocks';
import { decodeAccess, splitTrailer } from '../../tags/access-bits';
import { isTrailer, sectorOf, trailerOf } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import type { ClassicMemory } from '../../memory/classic-memory';
import { SectorRights } from '../../memory/write-checks';
import type { BlockWrite } from '../../memory/write-order';
import type { TagSession } from '../with-tag';
import { readReadable } from '../read-readable';
import { blocksOf } from './restore-plan';

function keysIn(image: TagImage, sector: number): Buffer[] {
  const keys = [0, 10].map((offset) => knownBytes(image, trailerOf(sector) * 16 + offset, 6));
  return keys.filter((key): key is Buffer => key !== undefined && !isAllZero(key));
}

async function holdsTrailer(
  memory: ClassicMemory,
  held: Buffer,
  { block, data }: BlockWrite,
): Promise<boolean> {
  if (!held.subarray(6, 10).equals(data.subarray(6, 10))) return false;
  const { keyA, keyB } = splitTrailer(data);
  if (!(await memory.login.tryKey(block, { type: 'A', bytes: keyA }))) return false;
  const shown = splitTrailer(held).keyB;
  return isAllZero(shown) ? memory.login.tryKey(block, { type: 'B', bytes: keyB }) : shown.equals(keyB);
}

/** The dump's own keys are tried too: they open the card it came from, and one that was restored half-way. */
export async function neededOnClassic(
  session: TagSession,
  memory: ClassicMemory,
  image: TagImage,
  writes: BlockWrite[],
): Promise<BlockWrite[]> {
  const broken = writes.find(
    ({ block, data }) => isTrailer(block) && !decodeAccess(splitTrailer(data).access),
  );
  if (broken) {
    const message = `The access bits in block ${broken.block} of the dump are inconsistent, and would destroy the sector.`;
    throw badInput(`${message} Nothing was written. Without confirm, the data blocks are restored.`, {
      block: broken.block,
    });
  }
  const rights = new SectorRights(memory, (sector) => keysIn(image, sector));
  const done = new Set<BlockWrite>();
  for (const sector of new Set(writes.map(({ block }) => sectorOf(block)))) {
    if (!(await rights.findKey(trailerOf(sector), 'AB'))) await memory.login.require(trailerOf(sector));
    const trailer = await rights.trailer(sector);
    const own = writes.filter(({ block }) => sectorOf(block) === sector);
    const { held } = await readReadable(
      session,
      blocksOf(own).filter((block) => !isTrailer(block)),
    );
    for (const write of own) {
      if (
        isTrailer(write.block)
          ? await holdsTrailer(memory, trailer, write)
          : held.get(write.block)?.equals(write.data)
      )
        done.add(write);
    }
    const obstacle = await rights.findObstacle(blocksOf(own.filter((write) => !done.has(write))));
    if (obstacle) throw obstacle;
  }
  return writes.filter((write) => !done.has(write));
}
