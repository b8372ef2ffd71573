// An ISO 15693 tag, which takes and gives the frames of that standard without their CRC.
import { NO_BYTES, range, reversed } from '../../base/bytes';
import type { TagImage } from '../../tags/image';
import type { Tag } from '../../tags/tag';
import { describeVicinityTag, vicinityChipOf, vicinityLayout } from '../../tags/vicinity';
import type { SimulatedTagType } from '../tag-types';
import { Chip } from './chip';
import { CODE, ERROR, FLAG, missingCodes } from './vicinity-codes';

/** The data of an answer, or an error code. */
type Result = Buffer | number;

const UNKNOWN_CHIP_BLOCKS = 28;

export class VicinityTag extends Chip {
  afi = 0;
  dsfid = 0;
  afiLocked = false;
  dsfidLocked = false;
  readonly locked = new Array<boolean>(this.blockCount).fill(false);
  readonly wireUid = reversed(this.uidBytes);
  private readonly chip = vicinityChipOf(this.uid);
  optionFlag = this.chip.optionFlag;
  private state: 'ready' | 'quiet' | 'selected' = 'ready';

  constructor(type: SimulatedTagType, uid: string, image?: TagImage) {
    const imageBlocks = image ? Math.min(256, Math.ceil(image.data.length / image.blockSize)) : 0;
    const blockCount = Math.max(vicinityChipOf(uid).blockCount ?? 0, imageBlocks) || UNKNOWN_CHIP_BLOCKS;
    super(type, uid, image?.technology === 'iso15693' ? image.blockSize : 4, blockCount);
  }

  override get tag(): Tag {
    return { ...describeVicinityTag(this.uid), afi: this.afi, dsfid: this.dsfid };
  }

  get isQuiet(): boolean {
    return this.state === 'quiet';
  }

  reset(): void {
    this.state = 'ready';
  }

  override load(image: TagImage): void {
    super.load(image);
    this.afi = image.afi ?? 0;
    this.dsfid = image.dsfid ?? 0;
    for (const block of this.locked.keys()) this.locked[block] = image.locked?.[block] ?? false;
  }

  /** Undefined is silence. */
  exchange(frame: Buffer): Buffer | undefined {
    const [flags, code] = frame;
    if (flags & FLAG.inventory) {
      const isAsked = !(flags & FLAG.afiPresent) || frame[2] === 0 || frame[2] === this.afi;
      const answers = code === CODE.inventory && isAsked && !this.isQuiet;
      return answers ? Buffer.of(0, this.dsfid, ...this.wireUid) : undefined;
    }
    const isAddressed = (flags & FLAG.addressed) !== 0;
    if (isAddressed ? !frame.subarray(2, 10).equals(this.wireUid) : this.isQuiet) {
      if (code === CODE.select && this.state === 'selected') this.state = 'ready';
      return undefined;
    }
    if (flags & FLAG.selected && this.state !== 'selected') return undefined;
    if (code === CODE.stayQuiet) {
      if (isAddressed) this.state = 'quiet';
      return undefined;
    }
    const result = this.run(code, frame.subarray(isAddressed ? 10 : 2), (flags & FLAG.option) !== 0);
    if (typeof result !== 'number') return Buffer.concat([Buffer.of(0), result]);
    if (this.chip.type !== 'icode-sli') return Buffer.of(1, result);
    return flags & (FLAG.addressed | FLAG.selected) ? Buffer.of(1, ERROR.unknown) : undefined;
  }

  private run(code: number, data: Buffer, option: boolean): Result {
    if (missingCodes(this.chip).includes(code)) return ERROR.unsupported;
    const [first] = data;
    const takes = (wanted: number, length: number): boolean => code === wanted && data.length === length;
    if (takes(CODE.read, 1)) return this.read(first, 1, option, true);
    if (takes(CODE.readMany, 2)) return this.read(first, data[1] + 1, option, true);
    if (takes(CODE.security, 2)) return this.read(first, data[1] + 1, true, false);
    if (takes(CODE.systemInfo, 0)) {
      return Buffer.of(
        0x0f,
        ...this.wireUid,
        this.dsfid,
        this.afi,
        this.blockCount - 1,
        this.blockSize - 1,
        1,
      );
    }
    if (takes(CODE.select, 0) || takes(CODE.resetToReady, 0)) {
      this.state = code === CODE.select ? 'selected' : 'ready';
      return NO_BYTES;
    }
    if (option !== (this.optionFlag ?? option)) return ERROR.badOption;
    if (takes(CODE.write, 1 + this.blockSize)) return this.write(first, data.subarray(1));
    if (takes(CODE.lock, 1)) return this.lock(first);
    if (takes(CODE.writeAfi, 1)) return this.change(this.afiLocked, ERROR.locked, { afi: first });
    if (takes(CODE.writeDsfid, 1)) return this.change(this.dsfidLocked, ERROR.locked, { dsfid: first });
    if (takes(CODE.lockAfi, 0)) return this.change(this.afiLocked, ERROR.alreadyLocked, { afiLocked: true });
    if (!takes(CODE.lockDsfid, 0)) return ERROR.unsupported;
    return this.change(this.dsfidLocked, ERROR.alreadyLocked, { dsfidLocked: true });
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
    if (block >= this.blockCount || this.isCounter(block)) return ERROR.noSuchBlock;
    if (this.locked[block]) return ERROR.alreadyLocked;
    return this.commit(() => (this.locked[block] = true)) && NO_BYTES;
  }

  private change(isLocked: boolean, error: number, values: Partial<VicinityTag>): Result {
    return isLocked ? error : this.commit(() => Object.assign(this, values)) && NO_BYTES;
  }

  private isCounter(block: number): boolean {
    return vicinityLayout(this.uid, this.blockCount).roleOf(block) === 'counter';
  }
}
