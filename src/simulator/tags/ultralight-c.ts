import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { chunksOf } from '../../base/bytes';
import { bitOf } from '../../tags/layout';
import { swapKeyHalves, ULTRALIGHT_C_FACTORY_KEY, type Type2Chip } from '../../tags/type2';
import { CountingTag } from './counting-tag';

const [AUTHENTICATE, MORE] = [0x1a, 0xaf];
const [AUTH0_PAGE, AUTH1_PAGE, KEY_PAGE] = [42, 43, 44];
const ZEROS = Buffer.alloc(8);

function tripleDes(direction: 'encrypt' | 'decrypt', key: Buffer, iv: Buffer, data: Buffer): Buffer {
  const cipher =
    direction === 'encrypt'
      ? createCipheriv('des-ede-cbc', key, iv)
      : createDecipheriv('des-ede-cbc', key, iv);
  return cipher.setAutoPadding(false).update(data);
}

function rotated(bytes: Buffer): Buffer {
  return Buffer.of(...bytes.subarray(1), bytes[0]);
}

export class UltralightC extends CountingTag {
  challenge: Buffer | undefined;
  private pending: { rndB: Buffer; sent: Buffer } | undefined;

  constructor(chip: Type2Chip, uid: string) {
    super(chip, uid);
    this.block(AUTH0_PAGE)[0] = this.blockCount;
    this.memory.set(swapKeyHalves(ULTRALIGHT_C_FACTORY_KEY), KEY_PAGE * 4);
  }

  override exchange(frame: Buffer): Buffer | undefined {
    if (frame[0] === AUTHENTICATE && frame.length === 2) return Buffer.of(MORE, ...this.startLogin());
    if (frame[0] !== MORE || frame.length !== 17) return super.exchange(frame);
    const proof = this.finishLogin(frame.subarray(1));
    return proof && Buffer.of(0, ...proof);
  }

  /** Gives RndB, encrypted. */
  startLogin(): Buffer {
    const rndB = this.challenge ?? randomBytes(8);
    this.isAuthenticated = false;
    this.pending = { rndB, sent: tripleDes('encrypt', this.key(), ZEROS, rndB) };
    return this.pending.sent;
  }

  /** Takes RndA and the rotated RndB, and gives the rotated RndA, all encrypted. */
  finishLogin(answer: Buffer): Buffer | undefined {
    if (!this.pending) return this.drop();
    const { rndB, sent } = this.pending;
    this.pending = undefined;
    const [rndA, echo] = chunksOf(tripleDes('decrypt', this.key(), sent, answer), 8);
    if (!echo.equals(rotated(rndB))) return this.drop();
    this.isAuthenticated = true;
    return tripleDes('encrypt', this.key(), answer.subarray(8), rotated(rndA));
  }

  /** Both steps, as a reader that knows the key does them. */
  logInWith(key: Buffer): boolean {
    const sent = this.startLogin();
    const rndB = tripleDes('decrypt', key, ZEROS, sent);
    const answer = tripleDes('encrypt', key, sent, Buffer.concat([randomBytes(8), rotated(rndB)]));
    return this.finishLogin(answer) !== undefined;
  }

  /** The four writes with which a reader stores a key. */
  changeKey(key: Buffer): boolean {
    return chunksOf(swapKeyHalves(key), 4).every((data, n) => this.write(KEY_PAGE + n, data));
  }

  protected override logOut(): void {
    super.logOut();
    this.pending = undefined;
  }

  protected override protection(): { from: number; coversReads: boolean } {
    return { from: this.block(AUTH0_PAGE)[0], coversReads: !bitOf(this.block(AUTH1_PAGE), 0) };
  }

  protected override readableEnd(): number {
    return Math.min(super.readableEnd(), KEY_PAGE);
  }

  /** As it was when the tag was woken. */
  private key(): Buffer {
    return swapKeyHalves(this.atWake.subarray(KEY_PAGE * 4));
  }
}
