import { isAllZero } from '../base/bytes';
import { badInput, hasCode, unsupported } from '../base/errors';
import { failureOf } from '../link/failure';
import type { PageAccess } from '../readers/card';
import {
  COMMON_PAGES,
  STATIC_LOCK_PAGE,
  TYPE2_CHIPS,
  ULTRALIGHT_C_KEY_PAGE,
  type Type2Chip,
} from '../tags/type2';
import { BitLocks } from './bit-locks';
import { blockChange, hasAllBits, isStored, refuseKeyBlock, refuseOtp, verdictOn } from './block-write';
import { onlyKeyOf } from './password-login';
import { settle } from './settle';
import type { KeyChange, MemoryContext, TagMemory } from './tag-memory';
import { isSizeAssumed } from './type2-chip';
import { KEY_LENGTH, PAGE_SIZE, PASSWORD_LENGTH, Type2Pages, ULTRALIGHT_C } from './type2-pages';

/** An NTAG's password follows its dynamic locks and two pages of settings. */
function passwordPageOf(chip: Type2Chip): number {
  return chip.userEnd + 3;
}

function isPasswordPage(chip: Type2Chip, page: number): boolean {
  return chip.version !== undefined && page === passwordPageOf(chip);
}

/** Ultralight, Ultralight C and NTAG. */
export class Type2Memory implements TagMemory {
  readonly blockSize = PAGE_SIZE;
  readonly locks: BitLocks;
  private readonly pages: Type2Pages;

  constructor(
    private readonly context: MemoryContext,
    private readonly access: PageAccess,
  ) {
    const pages = new Type2Pages(context, access);
    this.pages = pages;
    this.locks = new BitLocks({
      card: context.card,
      lockedWhen: true,
      locksAllData: true,
      chipThrough: (last) => this.layoutThrough(last, false),
      read: (page) => pages.read(page, 1),
      store: (page, _next, bits) => pages.write(page, bits).then(failureOf),
      recover: () => pages.login.recover(),
    });
  }

  layout(): Promise<Type2Chip> {
    return this.pages.findChip();
  }

  async layoutThrough(last: number, mustExist: boolean): Promise<Type2Chip> {
    if (last < COMMON_PAGES) return this.pages.chip ?? TYPE2_CHIPS['mifare-ultralight'];
    const chip = await this.layout();
    if (mustExist && isSizeAssumed(chip) && last < chip.blockCount) await this.read(last, 1);
    return chip;
  }

  read(page: number, most: number): Promise<Buffer> {
    return this.pages.read(page, most);
  }

  async vet(page: number, data: Buffer): Promise<void> {
    const chip = await this.layoutThrough(page, false);
    if (chip.roleOf(page) === 'key' && chip.type === ULTRALIGHT_C.type) refuseKeyBlock(page);
    if (isPasswordPage(chip, page) && isAllZero(data))
      throw badInput(
        `Page ${page} holds the password, and this data is all zeros, which is how a tag hides it when read.`,
      );
    if (chip.roleOf(page) !== 'otp') return;
    const held = await this.read(page, 1);
    if (!hasAllBits(data, held)) refuseOtp(page, held);
  }

  /** A protected page shows itself by refusing, after which a login may open it. */
  async write(page: number, data: Buffer): Promise<void> {
    const { pages } = this;
    const chip = await this.layoutThrough(page, false);
    try {
      await this.writeOnce(chip, page, data);
    } catch (error) {
      if (pages.wroteLoggedIn || !hasCode(error, 'WRITE_FAILED') || error.cause.status === undefined)
        throw error;
      if (await pages.login.attempt()) return this.writeOnce(chip, page, data);
      throw pages.loginRefusal()?.adding('', { block: page }) ?? error;
    }
  }

  async changeKey(change: KeyChange): Promise<{ block: number; count: number }> {
    const { pages, access } = this;
    const { ultralightC, chip } = access;
    if (chip && access.givePassword) {
      await this.write(passwordPageOf(chip), onlyKeyOf(change, PASSWORD_LENGTH));
      return { block: passwordPageOf(chip), count: 1 };
    }
    if (!ultralightC)
      throw this.context.readerCannot('change the key of an Ultralight C', (can) => can.ultralightCLogin);
    if (!pages.chip && (await pages.login.attempt())) pages.chip = ULTRALIGHT_C;
    if ((await this.layout()).type !== ULTRALIGHT_C.type) {
      throw unsupported(
        'This tag does not log in as an Ultralight C with the keys given. Only an SL500F can give an NTAG its password.',
      );
    }
    await pages.login.change(change, KEY_LENGTH, (key) => ultralightC.changeKey(key));
    return { block: ULTRALIGHT_C_KEY_PAGE, count: KEY_LENGTH / PAGE_SIZE };
  }

  private async writeOnce(chip: Type2Chip, page: number, data: Buffer): Promise<void> {
    const { login } = this.pages;
    const role = chip.roleOf(page);
    const before = role === 'counter' ? await this.read(page, 1) : undefined;
    await settle(this.context.card, {
      ...blockChange(page),
      isCumulative: role === 'counter',
      send: () => verdictOn(this.pages.write(page, data), role, data),
      recover: () => login.recover(),
      // A page that is shut to reads is shut to writes, unless this very write has shut it.
      wasForbidden: () => !this.pages.wroteLoggedIn && role !== 'config',
      isApplied: async (wasAccepted) => {
        if (isPasswordPage(chip, page) && this.access.givePassword)
          return this.hasPassword(chip, data, wasAccepted);
        // The password and its answer read as zeros, so the acknowledgement is all there is.
        if (role === 'key') return wasAccepted || undefined;
        if (role === 'counter') await login.recover();
        const after = await this.read(page, 1);
        const [from, to] = page === STATIC_LOCK_PAGE ? [2, 4] : [0, 3];
        return role === 'lock'
          ? hasAllBits(after.subarray(from, to), data.subarray(from, to))
          : isStored(role, data, after, before);
      },
    });
  }

  /** Wrong passwords may be counted, so the new one is not tried where the tag cannot have stored it. */
  private async hasPassword(
    chip: Type2Chip,
    password: Buffer,
    wasAccepted: boolean,
  ): Promise<boolean | undefined> {
    const { login } = this.pages;
    if (!wasAccepted && !login.password) {
      const [, , , firstProtected] = await this.read(chip.userEnd + 1, 1);
      if (firstProtected <= passwordPageOf(chip)) return false;
    }
    return login.changedTo(password);
  }
}
