import { fromHex, range, xorOf } from '../../base/bytes';
import { bitOf, lockBitOf } from '../../tags/layout';
import { CC_PAGE, FIRST_USER_PAGE, STATIC_LOCK_PAGE, type Type2Chip } from '../../tags/type2';
import { TypeACard } from './type-a-card';

/** A bit of a lock page, and the lock bits that it freezes. */
export type Freeze = readonly [bit: number, frozen: number];

const ACK = Buffer.of(0x0a);
const [READ, WRITE, HALT, GET_VERSION] = [0x30, 0xa2, 0x50, 0x60];
/** In page 2 as a little-endian number, whose lower half never changes. */
const STATIC_FREEZES: Freeze[] = [
  [16, 0x0008_0000],
  [17, 0x03f0_0000],
  [18, 0xfc00_0000],
];
const DYNAMIC_FREEZES = range(0, 8).map((n): Freeze => [16 + n, 3 << (2 * n)]);

/** A plain Ultralight, and what its relatives share. */
export class Type2Tag extends TypeACard {
  atqa = 0x0044;
  sak = 0x00;
  protected isAuthenticated = false;

  constructor(
    readonly chip: Type2Chip,
    uid: string,
  ) {
    super(chip.id, uid, 4, chip.blockCount);
    if (!chip.formatted) return;
    this.block(CC_PAGE).set([0xe1, 0x10, chip.ccSize, 0x00]);
    this.memory.set(fromHex(chip.formatted), FIRST_USER_PAGE * 4);
  }

  override stampUid(): void {
    const [head, tail] = [this.uidBytes.subarray(0, 3), this.uidBytes.subarray(3)];
    this.memory.set([...head, xorOf(this.firstLevel), ...tail, xorOf(tail), 0x48]);
  }

  /** Four pages, wrapping round to page 0 at the end of what can be read. */
  read(page: number): Buffer | undefined {
    const end = this.readableEnd();
    if (this.chip.island && end === this.blockCount) return this.readRoundGaps(page, this.chip.island);
    if (page >= end) return this.drop();
    return Buffer.concat(range(page, 4).map((number) => this.shown(number % end)));
  }

  /** Of the 16 bytes of a compatibility write, the first four are stored. */
  write(page: number, data: Buffer): true | undefined {
    const isProtected = !this.isAuthenticated && page >= this.protection().from;
    if (page < STATIC_LOCK_PAGE || !this.has(page) || isProtected || this.isLocked(page)) {
      return this.drop();
    }
    return this.writePage(page, data.subarray(0, 4));
  }

  /** A command in the tag's own bytes. */
  exchange(frame: Buffer): Buffer | undefined {
    if (frame[0] === READ && frame.length === 2) return this.read(frame[1]);
    if (frame[0] === WRITE && frame.length === 6) return this.write(frame[1], frame.subarray(2)) && ACK;
    if (frame[0] === GET_VERSION && frame.length === 1 && this.chip.version) return this.chip.version;
    if (frame[0] === HALT) this.halt();
    return this.drop();
  }

  protected logOut(): void {
    this.isAuthenticated = false;
  }

  /** The first page that needs a login to be written, and whether reading needs one too. */
  protected protection(): { from: number; coversReads: boolean } {
    return { from: Infinity, coversReads: false };
  }

  protected readableEnd(): number {
    const { from, coversReads } = this.protection();
    return coversReads && !this.isAuthenticated ? Math.min(from, this.blockCount) : this.blockCount;
  }

  protected shown(page: number): Buffer {
    return this.block(page);
  }

  /** The lock page as it is in force. */
  protected lockPage(page: number): Buffer {
    return this.block(page);
  }

  protected isLocked(page: number): boolean {
    const lock = lockBitOf(this.chip.lockBits, page);
    return lock !== undefined && bitOf(this.lockPage(lock.block), lock.bit);
  }

  protected writePage(page: number, data: Buffer): true | undefined {
    if (page === STATIC_LOCK_PAGE) return this.setBits(page, data, 0xffff_0000, STATIC_FREEZES);
    if (page === this.chip.lock?.page) return this.setBits(page, data, 0x00ff_ffff, DYNAMIC_FREEZES);
    return page === CC_PAGE ? this.setBits(page, data, 0xffff_ffff) : this.store(page, data);
  }

  /** One-time bits are ORed in, unless they are frozen. */
  protected setBits(page: number, data: Buffer, settable: number, freezes: Freeze[] = []): true {
    const inForce = freezes.filter(([bit]) => bitOf(this.lockPage(page), bit));
    const mask = inForce.reduce((open, [, frozen]) => open & ~frozen, settable);
    const stored = this.block(page);
    return this.commit(() => stored.writeInt32LE(stored.readInt32LE() | (data.readInt32LE() & mask)));
  }

  private has(page: number): boolean {
    return page < this.blockCount && this.chip.roleOf(page) !== 'reserved';
  }

  /** An NTAG I2C gives zeros for a page that it lacks, unless the read starts there. */
  private readRoundGaps(page: number, island: number): Buffer | undefined {
    if (!this.has(page) && page !== island) return this.drop();
    return Buffer.concat(range(page, 4).map((each) => (this.has(each) ? this.shown(each) : Buffer.alloc(4))));
  }
}
