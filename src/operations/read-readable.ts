import { chunksOf } from '../base/bytes';
import { hasCode, type StrongLinkError } from '../base/errors';
import { sectorOf } from '../tags/classic';
import { neighboursFrom } from './blocks';
import type { TagSession } from './with-tag';

export interface Readable {
  /** Blocks by number. */
  held: Map<number, Buffer>;
  /** Why the first block that is missing could not be read. */
  firstRefusal?: StrongLinkError;
}

/**
 * Reads what the tag and the keys allow of `blocks`, which are in rising order. A tag that leaves and a
 * link that fails are still errors. `afterRead` runs while a Classic is still logged in to the block's sector.
 */
export async function readReadable(
  session: TagSession,
  blocks: readonly number[],
  afterRead?: (block: number, data: Buffer | undefined) => Promise<void>,
): Promise<Readable> {
  const memory = session.memory();
  const result: Readable = { held: new Map() };
  let shutSector: number | undefined;
  for (const [done, block] of blocks.entries()) {
    if (result.held.has(block) || sectorOf(block) === shutSector) continue;
    session.progress(done, blocks.length);
    try {
      const parts = chunksOf(await memory.read(block, neighboursFrom(blocks, done)), memory.blockSize);
      parts.forEach((part, at) => result.held.set(block + at, part));
    } catch (error) {
      if (!hasCode(error, 'READ_FAILED', 'AUTH_FAILED', 'UNSUPPORTED')) throw error;
      result.firstRefusal ??= error;
      // The key ring is worked through once for a sector, not once for each block.
      if (session.card.classic && error.code === 'AUTH_FAILED') shutSector = sectorOf(block);
    }
    if (sectorOf(block) !== shutSector) await afterRead?.(block, result.held.get(block));
  }
  return result;
}
