import { range } from '../../base/bytes';
import { StrongLinkError } from '../../base/errors';
import { withoutGaps } from '../../base/objects';
import { memoryOfBlocks, type Blocks, type Cells } from '../../formats/dump/blocks';
import { chipFieldOf, rowOf } from '../../formats/dump/images';
import { chipOf } from '../../tags/chips';
import { isTrailer, sectorOf } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import type { ClassicMemory } from '../../memory/classic-memory';
import { outOfReach } from '../../memory/tag-memory';
import { lockStatesOf } from '../../memory/write-checks';
import { classicMemoryOf, type TagSession } from '../with-tag';
import { wholeLayoutOf, type TagMap } from './identify';
import { readReadable } from '../read-readable';

function cellsOf(bytes: Buffer | undefined, length: number): Cells {
  return range(0, length).map((at) => bytes?.[at]);
}

/** The zeros that a card shows in place of its keys give way to the keys that work, or to unknown. */
async function trailerCells(memory: ClassicMemory, block: number, held: Buffer | undefined): Promise<Cells> {
  const { A, B } = await memory.trailers.keysOf(sectorOf(block), held ?? Buffer.alloc(memory.blockSize));
  return [...cellsOf(A, 6), ...cellsOf(held?.subarray(6), 4), ...cellsOf(B, 6)];
}

/** The system block of an ST tag lies outside its memory. */
async function systemBlockOf(session: TagSession): Promise<Buffer | undefined> {
  const row = chipOf(session.tag);
  const block = row?.family === 'st' ? row.systemBlock : undefined;
  return block === undefined ? undefined : session.memory().read(block, 1);
}

/** A file that named the wrong chip would have its pages restored as another chip's locks. */
function nameOf({ type, id, doubt, blockCount }: TagMap): Pick<TagImage, 'type' | 'chip' | 'isGuess'> {
  const name = { type, ...chipFieldOf(type, id) };
  if (doubt === undefined) return name;
  return rowOf(name)?.blockCount === blockCount ? { ...name, isGuess: true } : { type: 'unknown' };
}

/** All that the tag and the keys give. The rest is unknown; a tag that gives nothing is an error. */
export async function readImage(session: TagSession, knownLayout?: TagMap): Promise<TagImage> {
  const layout = knownLayout ?? (await wholeLayoutOf(session));
  const { blockSize, blockCount } = layout;
  const classic = classicMemoryOf(session);
  const reach = Math.min(blockCount, session.memory().reach ?? blockCount);
  if (reach === 0 && blockCount > 0) throw outOfReach(session, 0);
  // A password reads as zeros, if at all.
  const wanted = range(0, reach).filter((block) => !['key', 'reserved'].includes(layout.roleOf(block)));
  const blocks: Blocks = [];
  const { held, firstRefusal } = await readReadable(session, wanted, async (block, data) => {
    if (classic && isTrailer(block)) blocks[block] = await trailerCells(classic, block, data);
  });
  if (held.size === 0)
    throw firstRefusal ?? new StrongLinkError('READ_FAILED', 'No block of this tag can be read.');
  for (const [block, data] of held) blocks[block] ??= [...data];

  const { uid, technology, atqa, sak } = session.tag;
  const { vicinity } = session.card;
  const extras = vicinity
    ? { afi: vicinity.info.afi, dsfid: vicinity.info.dsfid, locked: await lockStatesOf(session, 0, reach) }
    : { atqa, sak, system: await systemBlockOf(session) };
  return {
    technology,
    ...nameOf(layout),
    uid,
    ...memoryOfBlocks(blocks, blockSize, blockCount),
    ...withoutGaps(extras),
  };
}
