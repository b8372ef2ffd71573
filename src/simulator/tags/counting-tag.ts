import { NO_BYTES } from '../../base/bytes';
import { bitOf } from '../../tags/layout';
import { Type2Tag, type Freeze } from './type2-tag';

/** In the dynamic lock page. The bits after it lock the pages after the counter. */
const COUNTER_LOCK_BIT = 12;
const LAST_LOCK_BIT = 15;
const FREEZES: Freeze[] = [
  [0, 0x0e],
  [4, 0xe0],
];

/** An NTAG203, and what the Ultralight C shares with it: locks in fours, and a one-way counter. */
export class CountingTag extends Type2Tag {
  /** Locks are in force as they were when the tag was woken. */
  protected atWake = NO_BYTES;

  protected override onWake(): void {
    this.atWake = Buffer.from(this.memory);
  }

  protected override lockPage(page: number): Buffer {
    return this.atWake.subarray(page * 4, page * 4 + 4);
  }

  protected override isLocked(page: number): boolean {
    const { counter = Infinity, userEnd } = this.chip;
    if (page < counter) return super.isLocked(page);
    return bitOf(this.lockPage(userEnd), Math.min(COUNTER_LOCK_BIT + page - counter, LAST_LOCK_BIT));
  }

  protected override writePage(page: number, data: Buffer): true | undefined {
    if (page === this.chip.lock?.page) return this.setBits(page, data, 0xffff, FREEZES);
    if (page !== this.chip.counter) return super.writePage(page, data);
    const count = this.block(page).readUInt16LE();
    const next = count === 0 ? data.readUInt16LE() : count + (data[0] & 0x0f);
    return next > 0xffff ? this.drop() : this.store(page, [next & 0xff, next >> 8]);
  }
}
