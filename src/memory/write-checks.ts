// Finds out, before the first write, whether a tag will take them all.
import { hasCode, StrongLinkError } from '../base/errors';
import { dataRights, decodeAccess, splitTrailer, trailerRights, type Allowed } from '../tags/access-bits';
import { sectorOf, trailerOf, type SectorKey } from '../tags/classic';
import { COMMON_PAGES } from '../tags/type2';
import type { ClassicMemory } from './classic-memory';
import type { MemoryContext, TagMemory } from './tag-memory';

type HasMemory = Pick<MemoryContext, 'card'> & { memory(): TagMemory };

/** The error that a write would end in, if one is in sight. */
export type Obstacle = StrongLinkError | undefined;

export function refusal(block: number, reason: string): StrongLinkError {
  return new StrongLinkError('WRITE_FAILED', `${reason} Nothing was written.`, { block, written: [] });
}

export function lockedBlock(block: number): StrongLinkError {
  return refusal(block, `Block ${block} is locked for good.`);
}

/**
 * A tag that does not say which blocks are locked is given the benefit of the doubt. The list may stop short: a
 * Type 2 tag's later lock bits may be protected or unknown, while those of its first pages are not.
 */
export async function lockStatesOf(
  tag: HasMemory,
  block: number,
  count: number,
): Promise<boolean[] | undefined> {
  const hasFirstPages = tag.card.pages && block < COMMON_PAGES && block + count > COMMON_PAGES;
  try {
    return await tag.memory().locks?.states(block, count);
  } catch (error) {
    if (hasFirstPages && hasCode(error, 'READ_FAILED', 'UNSUPPORTED', 'AUTH_FAILED'))
      return lockStatesOf(tag, block, COMMON_PAGES - block);
    if (hasCode(error, 'READ_FAILED', 'UNSUPPORTED')) return undefined;
    throw error;
  }
}

export async function findLocked(tag: HasMemory, blocks: readonly number[]): Promise<Obstacle> {
  if (blocks.length === 0) return undefined;
  const first = Math.min(...blocks);
  const states = await lockStatesOf(tag, first, Math.max(...blocks) - first + 1);
  const locked = blocks.find((block) => states?.[block - first]);
  return locked === undefined ? undefined : lockedBlock(locked);
}

/** What the trailers of a Classic allow. Each is read once. */
export class SectorRights {
  private readonly trailers = new Map<number, Buffer>();

  /** `spareKeys` are tried on a sector when the given ones fail. */
  constructor(
    private readonly memory: ClassicMemory,
    private readonly spareKeys: (sector: number) => Buffer[] = () => [],
  ) {}

  async trailer(sector: number): Promise<Buffer> {
    const held = this.trailers.get(sector) ?? (await this.memory.read(trailerOf(sector)));
    this.trailers.set(sector, held);
    return held;
  }

  async findKey(block: number, allowed: Allowed): Promise<SectorKey | undefined> {
    const { login } = this.memory;
    const key = await login.find(block, allowed);
    const spare = this.spareKeys(sectorOf(block));
    if (key || spare.length === 0) return key;
    login.adopt(...spare);
    return login.find(block, allowed);
  }

  /** The key that may write a block; for a trailer, both its keys and its access bits. */
  async writerOf(block: number): Promise<SectorKey | StrongLinkError> {
    const sector = sectorOf(block);
    const allowed = await this.allowedToWrite(block);
    if (allowed === '')
      return refusal(block, `The access bits of sector ${sector} let no key write block ${block}.`);
    const message = `Block ${block} is written with key ${allowed} of sector ${sector}, and no given key is it. Nothing was written.`;
    return (
      (await this.findKey(block, allowed)) ?? new StrongLinkError('AUTH_FAILED', message, { block, sector })
    );
  }

  async findObstacle(blocks: readonly number[]): Promise<Obstacle> {
    for (const block of blocks) {
      const writer = await this.writerOf(block);
      if (writer instanceof StrongLinkError) return writer;
    }
    return undefined;
  }

  private async allowedToWrite(block: number): Promise<Allowed> {
    const sector = sectorOf(block);
    const conditions = decodeAccess(splitTrailer(await this.trailer(sector)).access);
    if (!conditions) return '';
    if (block !== trailerOf(sector)) return dataRights(conditions, block).write;
    const { writeKeys, writeBits } = trailerRights(conditions);
    return writeKeys === writeBits ? writeKeys : '';
  }
}
