import { fromHex, range } from '../../base/bytes';
import type { Type2Chip } from '../../tags/type2';
import { Type2Tag } from './type2-tag';

const [FAST_READ, PWD_AUTH] = [0x3a, 0x1b];
/** Pages, counted from the first of the settings. */
const [CFG0, CFG1, PWD, PACK] = [0, 1, 2, 3];
const [PROTECT_READS, LOCK_CONFIG, TRY_LIMIT] = [0x80, 0x40, 0x07];

/** A chip with a password: an NTAG21x, an NTAG I2C plus or an Ultralight EV1. */
export class Ntag extends Type2Tag {
  private failedLogins = 0;
  private isConfigLocked = false;

  constructor(
    chip: Type2Chip,
    uid: string,
    private readonly firstSetting: number,
  ) {
    super(chip, uid);
    // An NTAG I2C has none of the marks that the others leave the factory with.
    const settings = chip.island ? '000000FF00000000' : '040000FF00050000';
    this.memory.set(fromHex(`${settings}FFFFFFFF`), firstSetting * 4);
    if (chip.lock && !chip.island) this.block(chip.lock.page)[3] = 0xbd;
  }

  override reset(): void {
    super.reset();
    // This lock takes effect at power-up.
    this.isConfigLocked = (this.config(CFG1)[0] & LOCK_CONFIG) !== 0;
  }

  override exchange(frame: Buffer): Buffer | undefined {
    if (frame[0] === PWD_AUTH && frame.length === 5) return this.authenticate(frame.subarray(1));
    if (frame[0] !== FAST_READ || frame.length !== 3) return super.exchange(frame);
    const [, first, last] = frame;
    if (first > last || last >= this.readableEnd()) return this.drop();
    return Buffer.concat(range(first, last - first + 1).map((page) => this.shown(page)));
  }

  protected override protection(): { from: number; coversReads: boolean } {
    return { from: this.config(CFG0)[3], coversReads: (this.config(CFG1)[0] & PROTECT_READS) !== 0 };
  }

  protected override shown(page: number): Buffer {
    return this.chip.roleOf(page) === 'key' ? Buffer.alloc(4) : super.shown(page);
  }

  protected override isLocked(page: number): boolean {
    return this.chip.roleOf(page) === 'config' ? this.isConfigLocked : super.isLocked(page);
  }

  private config(offset: number): Buffer {
    return this.block(this.firstSetting + offset);
  }

  private authenticate(password: Buffer): Buffer | undefined {
    const limit = this.config(CFG1)[0] & TRY_LIMIT;
    if (limit > 0 && this.failedLogins >= limit) return this.drop();
    if (!password.equals(this.config(PWD))) {
      if (limit > 0) this.failedLogins++;
      return this.drop();
    }
    this.failedLogins = 0;
    this.isAuthenticated = true;
    return Buffer.from(this.config(PACK).subarray(0, 2));
  }
}
