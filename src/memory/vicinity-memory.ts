import { unsupported } from '../base/errors';
import { failed } from '../link/failure';
import type { VicinityAccess } from '../readers/card';
import type { Layout } from '../tags/layout';
import { vicinityChipOf, vicinityLayout } from '../tags/vicinity';
import { blockChange, isStored, verdictOn } from './block-write';
import { readTwice, settle } from './settle';
import type { Locks, MemoryContext, TagMemory } from './tag-memory';
import { VicinityLocks } from './vicinity-locks';

const MOST_BLOCKS_IN_A_READ = 15;
const MOST_BLOCKS = 256;
const WRITABLE_BLOCK_SIZE = 4;

/** ISO 15693 tags. */
export class VicinityMemory implements TagMemory {
  readonly blockSize: number;
  readonly locks: Locks;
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
    this.blockSize = access.info.blockSize ?? WRITABLE_BLOCK_SIZE;
    this.blockCount = access.info.blockCount;
    this.locks = new VicinityLocks(context, access);
    this.recover = () => context.card.reselect();
  }

  async layout(): Promise<Layout> {
    this.blockCount ??= await this.findEnd();
    return this.layoutOf(this.blockCount);
  }

  async layoutThrough(last: number, mustExist: boolean): Promise<Layout> {
    if (this.blockCount !== undefined) return this.layout();
    const likely = vicinityChipOf(this.uid).blockCount ?? 0;
    if (last < likely && !mustExist) return this.layoutOf(likely);
    if (last < MOST_BLOCKS && (await this.exists(last))) return this.layoutOf(Math.max(likely, last + 1));
    return this.layout();
  }

  async read(block: number, most: number): Promise<Buffer> {
    if (most > 1 && this.readsMany) {
      const answer = await this.access.read(block, Math.min(most, MOST_BLOCKS_IN_A_READ));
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
    if (this.blockSize === WRITABLE_BLOCK_SIZE) return;
    throw unsupported(
      `This tag has blocks of ${this.blockSize} bytes, and these readers write only blocks of ${WRITABLE_BLOCK_SIZE}.`,
    );
  }

  async write(block: number, data: Buffer): Promise<void> {
    const role = this.layoutOf(block + 1).roleOf(block);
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

  /** The UID only says where to look first: clones carry the UIDs of chips of other sizes. */
  private async findEnd(): Promise<number> {
    const likely = vicinityChipOf(this.uid).blockCount;
    if (likely === undefined) return this.findEndBetween(0, MOST_BLOCKS);
    if (!(await this.exists(likely - 1))) return this.findEndBetween(0, likely - 1);
    return (await this.exists(likely)) ? this.findEndBetween(likely + 1, MOST_BLOCKS) : likely;
  }

  private async findEndBetween(least: number, most: number): Promise<number> {
    while (least < most) {
      const middle = (least + most) >> 1;
      if (await this.exists(middle)) least = middle + 1;
      else most = middle;
    }
    return least;
  }
}
