import { chunksOf, fromHex } from '../base/bytes';
import { hasCode, unsupported, type StrongLinkError } from '../base/errors';
import { failed } from '../link/failure';
import type { PageAccess, Written } from '../readers/card';
import {
  DES_CHIP,
  DES_KEY_LENGTH,
  hasDesKey,
  MOST_PAGES,
  PAGE_SIZE,
  PASSWORD_LENGTH,
  ULTRALIGHT_C_FACTORY_KEY,
  type Type2Chip,
} from '../tags/type2';
import { PasswordLogin } from './password-login';
import type { MemoryContext } from './tag-memory';
import { findMap } from './type2-finder';

export const SECOND_SECTOR =
  "The rest of this tag's memory is in a second sector, which these readers cannot select.";

const USUAL_CAUSES = 'It may be protected by a password, hold a key, or be beyond what this reader reads.';
const UNUSED_PASSWORD = `${USUAL_CAUSES} The password was not used: only an SL500F gives one, to a tag that has one.`;

function loginFor(context: MemoryContext, access: PageAccess): PasswordLogin {
  const { keys, own } = context.keys;
  const given = (length: number): Buffer[] => keys.filter((key) => key.length === length);
  const givePassword = access.givePassword?.bind(access);
  if (givePassword) {
    // An NTAG can be set to lock itself for good after a few wrong passwords, so no list is worked through.
    const passwords = own?.length === PASSWORD_LENGTH ? [own] : given(PASSWORD_LENGTH);
    return new PasswordLogin(context, givePassword, passwords.length === 1 ? passwords : []);
  }
  const { chip = DES_CHIP, ultralightC } = access;
  if (!ultralightC || !hasDesKey(chip))
    return new PasswordLogin(context, () => Promise.resolve(undefined), []);
  const candidates = keys.length > 0 ? given(DES_KEY_LENGTH) : [ULTRALIGHT_C_FACTORY_KEY];
  return new PasswordLogin(context, (key) => ultralightC.login(key), candidates);
}

/** Gets at the pages of a Type 2 tag: finds out its chip, and logs in where that is needed. */
export class Type2Pages {
  readonly login: PasswordLogin;
  /** Undefined until an operation has needed it. */
  chip: Type2Chip | undefined;
  /** Of the latest write. */
  wroteLoggedIn = false;
  /** The chip that this UID had at an earlier visit. A copy may have the UID, and another chip. */
  private remembered: Type2Chip | undefined;
  private hasCheckedRemembered = false;

  constructor(
    private readonly context: MemoryContext,
    private readonly access: PageAccess,
  ) {
    this.remembered = access.chip ? undefined : context.hints.chips.get(context.card.tag.uid);
    this.chip = access.chip ?? this.remembered;
    this.login = loginFor(context, access);
  }

  /** From what the tag shows now. */
  async findChip(): Promise<Type2Chip> {
    if (this.remembered) this.chip = this.remembered = undefined;
    return (this.chip ??= await findMap(this.context, this.access, this.login));
  }

  /** For pages up to `last`. An earlier search will do: for a change, only if the tag is still as long. */
  async recallChip(last: number): Promise<Type2Chip> {
    const { remembered } = this;
    if (!remembered) return this.findChip();
    if (this.context.intent === 'read' || this.hasCheckedRemembered) return remembered;
    try {
      await this.read(remembered.readableEnd - 1, 1);
      this.hasCheckedRemembered = true;
      return remembered;
    } catch (error) {
      if (!hasCode(error, 'READ_FAILED', 'AUTH_FAILED', 'UNSUPPORTED')) throw error;
      const chip = await this.findChip();
      const lacksKey = error.code !== 'READ_FAILED' && chip.doubt !== undefined;
      if (lacksKey && last >= chip.blockCount) throw error.adding('', { block: last });
      return chip;
    }
  }

  async read(page: number, most: number): Promise<Buffer> {
    if (page >= MOST_PAGES) throw unsupported(SECOND_SECTOR);
    let answer = await this.access.read(page);
    if (failed(answer)) {
      await this.login.recover();
      await this.login.attempt();
      answer = await this.access.read(page);
    }
    if (!failed(answer))
      return this.upToWrap(answer).subarray(0, Math.min(most, MOST_PAGES - page) * PAGE_SIZE);
    await this.login.recover();
    const isKey = hasDesKey(this.chip) && this.chip?.roleOf(page) === 'key';
    const refusal = isKey ? undefined : this.loginRefusal();
    if (refusal) throw refusal.adding('', { block: page });
    if (!isKey && hasDesKey(this.chip) && !this.access.ultralightC)
      throw this.context.readerCannot('log in to an Ultralight C', (can) => can.ultralightCLogin);
    throw answer
      .toError('READ_FAILED', `Reading page ${page} failed`, { block: page })
      .adding(this.hasUnusedPassword ? UNUSED_PASSWORD : USUAL_CAUSES, {});
  }

  /** A protected page could not be read back, so a login that is likely to be needed comes before the write. */
  async write(page: number, data: Buffer): Written {
    const { login, context } = this;
    // Confirming which tag is there has selected it afresh, which ends a login.
    if (context.card.confirm) login.isLoggedIn = false;
    const isLikely = login.password || hasDesKey(this.chip) || context.keys.keys.length > 0;
    this.wroteLoggedIn = Boolean(isLikely && (await login.attempt()));
    return this.access.write(page, data);
  }

  /** The error for a page that stays shut, if a wrong or missing key is the likely cause. */
  loginRefusal(): StrongLinkError | undefined {
    if (this.access.givePassword)
      return this.login.wasRefused ? this.login.refusal(PASSWORD_LENGTH) : undefined;
    const needsKey = hasDesKey(this.chip) && this.access.ultralightC && !this.login.password;
    return needsKey ? this.login.refusal(DES_KEY_LENGTH) : undefined;
  }

  private get hasUnusedPassword(): boolean {
    return !this.access.givePassword && this.context.keys.own?.length === PASSWORD_LENGTH;
  }

  /** At the end of the memory, or of its unprotected part, a read goes on with page 0, which the UID gives away. */
  private upToWrap(data: Buffer): Buffer {
    const head = fromHex(this.context.card.tag.uid).subarray(0, 3);
    const wrap = chunksOf(data, PAGE_SIZE).findIndex(
      (page, at) => at > 0 && page.subarray(0, 3).equals(head),
    );
    return wrap < 0 ? data : data.subarray(0, wrap * PAGE_SIZE);
  }
}
