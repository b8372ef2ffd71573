import { failed } from '../link/failure';
import type { VicinityAccess } from '../readers/card';
import type { Layout } from '../tags/layout';
import {
  MOST_BLOCKS,
  ONE_BYTE_BLOCKS,
  vicinityChipOf,
  vicinityLayout,
  type VicinityChip,
} from '../tags/vicinity';
import { blockChange, isStored, verdictOn } from './block-write';
import { readTwice, settle } from './settle';
import { outOfReach, type Locks, type MemoryContext, type TagMemory } from './tag-memory';
import { VicinityLocks } from './vicinity-locks';
import { findBlockCount } from './vicinity-size';

const MOST_BYTES_IN_A_READ = 60;
/** The one size that the readers' own commands write. */
const USUAL_BLOCK_SIZE = 4;

function reachOf({ passesThrough, info }: VicinityAccess, chip: VicinityChip): number {
  if (passesThrough) return MOST_BLOCKS;
  const isSizeUnheard = info.blockSize === undefined && chip.blockSize !== undefined;
  return chip.addressing === 'flagged' || isSizeUnheard ? 0 : ONE_BYTE_BLOCKS;
}

/** ISO 15693 tags. */
export class VicinityMemory implements TagMemory {
  readonly blockSize: number;
  readonly reach: number;
  readonly locks: Locks;
  private readonly chip: VicinityChip;
  private readonly uid: string;
  private blockCount: number | undefined;
  /** Some chips read only one block at a time. */
  private readsMany = true;
  private readonly recover: () => Promise<void>;

  constructor(
    private readonly context: MemoryContext,
    private readonly access: VicinityAccess,
  ) {
    this.uid = context.card.tag.uid;
    this.chip = vicinityChipOf(this.uid);
    this.blockSize = access.info.blockSize ?? this.chip.blockSize ?? USUAL_BLOCK_SIZE;
    this.reach = reachOf(access, this.chip);
    this.blockCount = access.info.blockCount;
    this.locks = new VicinityLocks(context, access, this);
    this.recover = () => context.card.reselect();
  }

  async layout(): Promise<Layout> {
    this.blockCount ??= await this.findEnd();
    return this.layoutOf(this.blockCount);
  }

  async layoutThrough(last: number, mustExist: boolean): Promise<Layout> {
    if (this.blockCount !== undefined) return this.layout();
    const likely = this.chip.blockCount ?? 0;
    if (last < likely && !mustExist) return this.layoutOf(likely);
    if (last < this.reach && (await this.exists(last))) return this.layoutOf(Math.max(likely, last + 1));
    return this.layout();
  }

  async read(block: number, most: number): Promise<Buffer> {
    if (block >= this.reach) throw outOfReach(this.context, block);
    const { sectorBlocks = ONE_BYTE_BLOCKS } = this.chip;
    const fitting = Math.floor(MOST_BYTES_IN_A_READ / this.blockSize);
    const count = Math.min(most, fitting, sectorBlocks - (block % sectorBlocks));
    if (count > 1 && this.readsMany) {
      const answer = await this.access.read(block, count);
      if (!failed(answer)) return answer;
      await this.recover();
      this.readsMany = false;
    }
    const answer = await readTwice(() => this.access.read(block, 1), this.recover);
    if (!failed(answer)) return answer;
    throw answer
      .toError('READ_FAILED', `Reading block ${block} failed`, { block })
      .adding('It may be protected, or past the end of the tag.', {});
  }

  vet(): void {
    if (this.blockSize === USUAL_BLOCK_SIZE || this.access.passesThrough) return;
    throw this.context.readerCannot(`write blocks of ${this.blockSize} bytes`, (can) => can.passThrough);
  }

  async write(block: number, data: Buffer): Promise<void> {
    const role = this.layoutOf(this.blockCount ?? block + 1).roleOf(block);
    const before = role === 'counter' ? await this.read(block, 1) : undefined;
    await settle(this.context.card, {
      ...blockChange(block),
      isCumulative: role === 'counter',
      send: () => verdictOn(this.access.write(block, data), role, data),
      recover: this.recover,
      isApplied: async () => isStored(role, data, await this.read(block, 1), before),
      // A block that can be neither written nor read is protected, or not there.
      wasForbidden: () => true,
    });
  }

  private layoutOf(blockCount: number): Layout {
    return vicinityLayout(this.uid, blockCount, this.blockSize);
  }

  private async exists(block: number): Promise<boolean> {
    return !failed(await readTwice(() => this.access.read(block, 1), this.recover));
  }

  /** Where the reader's reach ends before the tag does, the size is the row's. */
  private async findEnd(): Promise<number> {
    const { blockCount: likely = ONE_BYTE_BLOCKS, addressing } = this.chip;
    if (this.reach === 0) return likely;
    const most = addressing || likely >= ONE_BYTE_BLOCKS ? this.reach : ONE_BYTE_BLOCKS;
    const found = await findBlockCount((block) => this.exists(block), likely, most);
    return found === this.reach ? Math.max(found, likely) : found;
  }
}
