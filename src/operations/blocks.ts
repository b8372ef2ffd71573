// Runs of blocks: which they are, and reading or writing them in turn.
import { range } from '../base/bytes';
import { badInput, StrongLinkError, unsupported } from '../base/errors';
import { outOfReach } from '../memory/tag-memory';
import type { BlockWrite } from '../memory/write-order';
import type { Layout } from '../tags/layout';
import type { TagSession } from './with-tag';

export interface BlockRun {
  block: number;
  count: number;
  /** Trailers are stepped over, and not counted. */
  skipTrailers?: boolean;
}

export type { BlockWrite };

/** The numbers of a run's blocks. Throws unless the tag has them all. */
export async function locateBlocks(
  session: TagSession,
  { block, count, skipTrailers }: BlockRun,
  intent: 'read' | 'write' | 'lock',
): Promise<{ blocks: number[]; layout: Layout }> {
  const memory = session.memory();
  let blocks = range(block, count);
  if (skipTrailers && session.card.classic) {
    const whole = await memory.layout();
    blocks = range(block, count * 2)
      .filter((each) => whole.roleOf(each) !== 'trailer')
      .slice(0, count);
  }
  const last = blocks[count - 1];
  const layout = await memory.layoutThrough(last, intent !== 'read' && count > 1);
  const { blockCount, doubt } = layout;
  const { reach = Infinity } = memory;
  if (last >= reach && blockCount > reach) throw outOfReach(session, Math.max(block, reach));
  if (last < blockCount) {
    const gap = blocks.find((each) => layout.roleOf(each) === 'reserved');
    if (gap !== undefined) throw badInput(`This chip has a gap in its memory, and no block ${gap}.`);
    return { blocks, layout };
  }
  const message =
    `This tag has blocks 0 to ${blockCount - 1}, and the request reaches block ${last}. ${doubt ?? ''}`.trimEnd();
  if (doubt && intent === 'lock') throw unsupported(message);
  if (intent === 'write' && block < blockCount)
    throw new StrongLinkError('NO_SPACE', `${message} Nothing was written.`, { blockCount });
  throw badInput(message, { blockCount });
}

/** How many of `blocks`, from the one at `index` on, follow each other without a gap. */
export function neighboursFrom(blocks: readonly number[], index: number): number {
  let count = 1;
  while (blocks[index + count] === blocks[index] + count) count++;
  return count;
}

/** `blocks` is in rising order. Neighbours are read together where the tag allows. */
export async function readInOrder(session: TagSession, blocks: readonly number[]): Promise<Buffer> {
  const memory = session.memory();
  const parts: Buffer[] = [];
  for (let done = 0; done < blocks.length;) {
    session.progress(done, blocks.length);
    const part = await memory.read(blocks[done], neighboursFrom(blocks, done));
    parts.push(part);
    done += part.length / memory.blockSize;
  }
  return Buffer.concat(parts);
}

/** Vets every write before making the first. A failure says which blocks were written. */
export async function writeInOrder(session: TagSession, writes: readonly BlockWrite[]): Promise<void> {
  const memory = session.memory();
  for (const { block, data } of writes) await memory.vet?.(block, data);
  const written: number[] = [];
  try {
    for (const { block, data } of writes) {
      session.progress(written.length, writes.length);
      await memory.write(block, data);
      written.push(block);
    }
  } catch (error) {
    if (!(error instanceof StrongLinkError)) throw error;
    throw error.adding(written.length > 0 ? `Blocks already written: ${written.join(', ')}.` : '', {
      written,
    });
  }
}
