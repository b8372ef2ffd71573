// ST's type B chips. None acknowledges a write, so a refused one looks like any other.
import { createHash } from 'node:crypto';
import { NO_BYTES, reversed } from '../../base/bytes';
import type { TagImage } from '../../tags/image';
import { bitOf, lockBitOf } from '../../tags/layout';
import type { SmallChip } from '../../tags/small-chips';
import { describeChip, type Tag } from '../../tags/tag';
import type { SimulatedTagType } from '../tag-types';
import { Chip } from './chip';

export abstract class StTag extends Chip {
  state: 'idle' | 'selected' | 'deactivated' = 'idle';
  /** Locks are in force as they were at the last select. */
  private locksAtSelect = NO_BYTES;

  constructor(
    type: SimulatedTagType,
    protected readonly layout: SmallChip,
    uid: string,
  ) {
    super(type, uid, layout.blockSize, layout.blockCount);
    this.memory.fill(0xff);
  }

  override get tag(): Tag {
    return describeChip(this.uid, this.layout);
  }

  reset(): void {
    this.state = 'idle';
  }

  /** Gives the chip id. */
  select(): number {
    this.state = 'selected';
    this.locksAtSelect = Buffer.from(this.lockBlock());
    return this.chipId();
  }

  read(block: number): Buffer | undefined {
    return block < this.blockCount ? Buffer.from(this.block(block)) : undefined;
  }

  protected isLocked(block: number): boolean {
    const lock = lockBitOf(this.layout.lockBits, block);
    return lock !== undefined && bitOf(this.locksAtSelect, lock.bit) === this.layout.lockedWhen;
  }

  protected abstract lockBlock(): Buffer;
  protected abstract chipId(): number;
}

const SR176_LOCK_BLOCK = 15;

export class Sr176 extends StTag {
  constructor(type: SimulatedTagType, layout: SmallChip, uid: string) {
    super(type, layout, uid);
    this.lockBlock().fill(0);
  }

  override stampUid(): void {
    this.memory.set(reversed(this.uidBytes));
  }

  write(block: number, data: Buffer): true {
    if (block === SR176_LOCK_BLOCK) return this.lock(data[1]);
    const isOpen = this.layout.roleOf(block) === 'data' && !this.isLocked(block);
    return !isOpen || this.store(block, data);
  }

  lock(bits: number): true {
    return this.isLocked(SR176_LOCK_BLOCK) || this.commit(() => (this.lockBlock()[1] |= bits));
  }

  protected lockBlock(): Buffer {
    return this.block(SR176_LOCK_BLOCK);
  }

  protected chipId(): number {
    return this.lockBlock()[0] & 0x0f;
  }
}

const RELOAD_COUNTER = 6;
const RELOAD_SHIFT = 21;

/** The SRIX4K, and its relatives of other sizes. */
export class Srix4k extends StTag {
  readonly systemBlock = Buffer.alloc(4, 0xff);
  private isOtpOpen = false;

  constructor(type: SimulatedTagType, layout: SmallChip, uid: string) {
    super(type, layout, uid);
    this.block(5)[0] = 0xfe;
  }

  override load(image: TagImage): void {
    super.load(image);
    image.system?.copy(this.systemBlock);
  }

  override select(): number {
    this.isOtpOpen = false;
    return super.select();
  }

  override read(block: number): Buffer | undefined {
    return block === this.layout.systemBlock ? Buffer.from(this.systemBlock) : super.read(block);
  }

  write(block: number, data: Buffer): true {
    if (block === this.layout.systemBlock) return this.clearLockBits(data);
    if (block >= this.blockCount || this.isLocked(block)) return true;
    const role = this.layout.roleOf(block);
    const old = this.block(block);
    if (role === 'counter') {
      const [before, after] = [old.readUInt32LE(), data.readUInt32LE()];
      if (after >= before) return true;
      if (block === RELOAD_COUNTER && after >>> RELOAD_SHIFT !== before >>> RELOAD_SHIFT)
        this.isOtpOpen = true;
    }
    return this.store(
      block,
      role === 'otp' && !this.isOtpOpen ? data.map((byte, at) => byte & old[at]) : data,
    );
  }

  lock(bits: number): true {
    return this.clearLockBits(Buffer.of(0xff, 0xff, 0xff, bits));
  }

  /** The real algorithm is secret. This one also depends only on the tag and the challenge. */
  sign(challenge: Buffer): Buffer {
    return createHash('sha256').update(this.uidBytes).update(challenge).digest().subarray(0, 3);
  }

  protected lockBlock(): Buffer {
    return this.systemBlock;
  }

  protected chipId(): number {
    return this.uidBytes[7];
  }

  private clearLockBits(data: Buffer): true {
    const cleared = this.layout.lockBits.filter(({ bit }) => !bitOf(data, bit));
    return this.commit(() => cleared.forEach(({ bit }) => (this.systemBlock[bit >> 3] &= ~(1 << (bit & 7)))));
  }
}
