// An ISO 15693 tag, which takes and gives the frames of that standard without their CRC.
import { NO_BYTES, reversed } from '../../base/bytes';
import type { TagImage } from '../../tags/image';
import type { Tag } from '../../tags/tag';
import { describeVicinityTag, ONE_BYTE_BLOCKS } from '../../tags/vicinity';
import { CODE, ERROR, EXTENDED, FLAG, missingCodes } from './vicinity-codes';
import { VicinityMemory, type BlockCommand, type Result } from './vicinity-memory';

const ADDRESS_LENGTH = 8;
/** Bits for the fields of the system information: DSFID, AFI, size and IC reference. */
const INFO = { size: 0x04, all: 0x0f };
const HAS_EXTENDED_FORM = [CODE.read, CODE.write, CODE.lock, CODE.readMany, CODE.security];

export class VicinityTag extends VicinityMemory {
  afi = 0;
  dsfid = 0;
  afiLocked = false;
  dsfidLocked = false;
  readonly wireUid = reversed(this.uidBytes);
  optionFlag = this.chip.optionFlag;
  private readonly addressing =
    this.chip.addressing ?? (this.blockCount > ONE_BYTE_BLOCKS ? 'extended' : undefined);
  private state: 'ready' | 'quiet' | 'selected' = 'ready';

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
    // This one command has a parameter before the UID.
    const uidAt = code === CODE.systemInfo + EXTENDED ? 3 : 2;
    const uidEnd = uidAt + (isAddressed ? ADDRESS_LENGTH : 0);
    if (isAddressed ? !frame.subarray(uidAt, uidEnd).equals(this.wireUid) : this.isQuiet) {
      if (code === CODE.select && this.state === 'selected') this.state = 'ready';
      return undefined;
    }
    if (flags & FLAG.selected && this.state !== 'selected') return undefined;
    if (code === CODE.stayQuiet) {
      if (isAddressed) this.state = 'quiet';
      return undefined;
    }
    const result = this.run(flags, code, Buffer.concat([frame.subarray(2, uidAt), frame.subarray(uidEnd)]));
    if (typeof result !== 'number') return Buffer.concat([Buffer.of(0), result]);
    if (this.chip.type !== 'icode-sli') return Buffer.of(1, result);
    return flags & (FLAG.addressed | FLAG.selected) ? Buffer.of(1, ERROR.unknown) : undefined;
  }

  private run(flags: number, code: number, data: Buffer): Result {
    if (missingCodes(this.chip).includes(code)) return ERROR.unsupported;
    const [first] = data;
    const option = (flags & FLAG.option) !== 0;
    const isFlagged = (flags & FLAG.extension) !== 0;
    if (isFlagged && this.addressing !== 'flagged') return ERROR.badOption;
    const takes = (wanted: number, length: number): boolean => code === wanted && data.length === length;
    const command = this.blockCommandOf(code, data, option, isFlagged);
    const read = command && this.runRead(command);
    if (read !== undefined) return read;
    if (takes(CODE.systemInfo, 0)) return this.systemInfo(INFO.all, isFlagged ? 2 : 1);
    if (takes(CODE.systemInfo + EXTENDED, 1) && this.addressing === 'extended')
      return this.systemInfo(first & INFO.all, 2);
    if (takes(CODE.select, 0) || takes(CODE.resetToReady, 0)) {
      this.state = code === CODE.select ? 'selected' : 'ready';
      return NO_BYTES;
    }
    if (option !== (this.optionFlag ?? option)) return ERROR.badOption;
    const changed = command && this.runChange(command);
    if (changed !== undefined) return changed;
    if (takes(CODE.writeAfi, 1)) return this.change(this.afiLocked, ERROR.locked, { afi: first });
    if (takes(CODE.writeDsfid, 1)) return this.change(this.dsfidLocked, ERROR.locked, { dsfid: first });
    if (takes(CODE.lockAfi, 0)) return this.change(this.afiLocked, ERROR.alreadyLocked, { afiLocked: true });
    if (!takes(CODE.lockDsfid, 0)) return ERROR.unsupported;
    return this.change(this.dsfidLocked, ERROR.alreadyLocked, { dsfidLocked: true });
  }

  private blockCommandOf(
    code: number,
    data: Buffer,
    option: boolean,
    isFlagged: boolean,
  ): BlockCommand | undefined {
    if (this.addressing === 'flagged')
      return isFlagged ? { code, data, option, widths: [2, code === CODE.security ? 2 : 1] } : undefined;
    const isExtended = this.addressing === 'extended' && HAS_EXTENDED_FORM.includes(code - EXTENDED);
    return isExtended
      ? { code: code - EXTENDED, data, option, widths: [2, 2] }
      : { code, data, option, widths: [1, 1] };
  }

  /** A size that does not fit its `width` is left out. */
  private systemInfo(asked: number, width: number): Buffer {
    const given = this.blockCount > ONE_BYTE_BLOCKS && width === 1 ? asked & ~INFO.size : asked;
    const last = this.blockCount - 1;
    const size = [...[last & 0xff, last >> 8].slice(0, width), this.blockSize - 1];
    const fields = [[this.dsfid], [this.afi], size, [1]].filter((_, bit) => given & (1 << bit));
    return Buffer.of(given, ...this.wireUid, ...fields.flat());
  }

  private change(isLocked: boolean, error: number, values: Partial<VicinityTag>): Result {
    return isLocked ? error : this.commit(() => Object.assign(this, values)) && NO_BYTES;
  }
}
