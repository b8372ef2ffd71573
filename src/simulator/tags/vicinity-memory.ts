// The blocks of an ISO 15693 tag, and the commands that name one.
import { NO_BYTES, range } from '../../base/bytes';
import type { TagImage } from '../../tags/image';
import { vicinityLayout, type VicinityChip } from '../../tags/vicinity';
import type { SimulatedTagType } from '../tag-types';
import { Chip } from './chip';
import { CODE, ERROR } from './vicinity-codes';

/** The data of an answer, or an error code. */
export type Result = Buffer | number;

export interface BlockCommand {
  code: number;
  data: Buffer;
  option: boolean;
  /** Bytes in the block's number, and in the count. */
  widths: readonly [block: number, count: number];
}

const UNKNOWN_CHIP_BLOCKS = 28;

export abstract class VicinityMemory extends Chip {
  readonly locked = new Array<boolean>(this.blockCount).fill(false);

  constructor(
    type: SimulatedTagType,
    protected readonly chip: VicinityChip,
    uid: string,
    image?: TagImage,
  ) {
    const imageBlocks = image ? Math.ceil(image.data.length / image.blockSize) : 0;
    const blockCount = Math.max(chip.blockCount ?? 0, imageBlocks) || UNKNOWN_CHIP_BLOCKS;
    super(type, uid, image?.technology === 'iso15693' ? image.blockSize : (chip.blockSize ?? 4), blockCount);
  }

  override load(image: TagImage): void {
    super.load(image);
    for (const block of this.locked.keys()) this.locked[block] = image.locked?.[block] ?? false;
  }

  /** Undefined if it is no such command. */
  protected runRead({ code, data, option, widths: [width, countWidth] }: BlockCommand): Result | undefined {
    if (code === CODE.read && data.length === width)
      return this.read(data.readUIntLE(0, width), 1, option, true);
    if ((code !== CODE.readMany && code !== CODE.security) || data.length !== width + countWidth)
      return undefined;
    const [first, count] = [data.readUIntLE(0, width), data.readUIntLE(width, countWidth) + 1];
    if (code === CODE.security) return this.read(first, count, true, false);
    const { sectorBlocks = Infinity } = this.chip;
    return (first % sectorBlocks) + count > sectorBlocks
      ? ERROR.unknown
      : this.read(first, count, option, true);
  }

  protected runChange({ code, data, widths: [width] }: BlockCommand): Result | undefined {
    if (code === CODE.lock && data.length === width) return this.lock(data.readUIntLE(0, width));
    if (code !== CODE.write || data.length !== width + this.blockSize) return undefined;
    return this.write(data.readUIntLE(0, width), data.subarray(width));
  }

  private read(first: number, count: number, withLocks: boolean, withData: boolean): Result {
    if (first + count > this.blockCount) return ERROR.noSuchBlock;
    const bytes = range(first, count).flatMap((block) => [
      ...(withLocks ? [Number(this.locked[block])] : []),
      ...(withData ? this.block(block) : []),
    ]);
    return Buffer.from(bytes);
  }

  private write(block: number, data: Buffer): Result {
    if (block >= this.blockCount) return ERROR.noSuchBlock;
    if (this.locked[block]) return ERROR.locked;
    if (!this.isCounter(block)) return this.store(block, data) && NO_BYTES;
    // Writing 1 adds one. A preset needs a password, which no reader command can give.
    const next = this.block(block).readUInt16LE() + 1;
    if (data.readUInt32LE() !== 1 || next > 0xffff) return ERROR.unknown;
    return this.store(block, [next & 0xff, next >> 8]) && NO_BYTES;
  }

  private lock(block: number): Result {
    if (block >= (this.chip.lockable ?? this.blockCount) || this.isCounter(block)) return ERROR.noSuchBlock;
    if (this.locked[block]) return ERROR.alreadyLocked;
    return this.commit(() => (this.locked[block] = true)) && NO_BYTES;
  }

  private isCounter(block: number): boolean {
    return vicinityLayout(this.uid, this.blockCount).roleOf(block) === 'counter';
  }
}
