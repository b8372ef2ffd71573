import { isAllZero } from '../base/bytes';
import { badInput, hasCode, unsupported } from '../base/errors';
import { failureOf } from '../link/failure';
import type { PageAccess } from '../readers/card';
import {
  COMMON_PAGES,
  hasDesKey,
  PAGE_SIZE,
  PASSWORD_LENGTH,
  PLAIN_CHIP,
  STATIC_LOCK_PAGE,
  type Type2Chip,
} from '../tags/type2';
import { BitLocks } from './bit-locks';
import { blockChange, hasAllBits, isStored, refuseKeyBlock, refuseOtp, verdictOn } from './block-write';
import { onlyKeyOf } from './password-login';
import { settle } from './settle';
import type { KeyChange, MemoryContext, TagMemory } from './tag-memory';
import { Type2Pages } from './type2-pages';
import { changeDesKey, hasPassword, passwordPageOf } from './type2-secrets';

/** No Type 2 chip has fewer. */
const FEWEST_PAGES = 12;

/** NFC Forum Type 2 tags: Ultralight, NTAG and their like. */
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
      chipThrough: (last, toLock) =>
        toLock && last >= FEWEST_PAGES ? this.layout() : this.layoutThrough(last, false),
      read: (page) => pages.read(page, 1),
      store: (page, _next, bits) => pages.write(page, bits).then(failureOf),
      recover: () => pages.login.recover(),
    });
  }

  layout(): Promise<Type2Chip> {
    return this.pages.findChip();
  }

  async layoutThrough(last: number, mustExist: boolean): Promise<Type2Chip> {
    if (last < COMMON_PAGES) return this.pages.chip ?? PLAIN_CHIP;
    const chip = await this.pages.recallChip(last);
    if (mustExist && chip.doubt && last >= chip.readableEnd && last < chip.blockCount)
      await this.read(last, 1);
    return chip;
  }

  read(page: number, most: number): Promise<Buffer> {
    return this.pages.read(page, most);
  }

  async vet(page: number, data: Buffer): Promise<void> {
    const chip = await this.layoutThrough(page, false);
    if (chip.roleOf(page) === 'key' && hasDesKey(chip)) refuseKeyBlock(page);
    if (page === passwordPageOf(chip) && isAllZero(data))
      throw badInput(
        `Page ${page} holds the password, and this data is all zeros, which is how a tag hides it when read.`,
      );
    // What cannot be read could not be verified.
    if (chip.roleOf(page) === 'unknown') await this.read(page, 1);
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
    if (access.chip || access.isUnlisted) {
      const chip = await this.layout();
      if (chip.doubt) throw unsupported(`Where this chip keeps a password is not known. ${chip.doubt}`);
      if (!chip.secret) throw unsupported(`The ${chip.label} has no key or password.`);
      if (access.givePassword) {
        await this.write(chip.secret.page, onlyKeyOf(change, PASSWORD_LENGTH));
        return { block: chip.secret.page, count: 1 };
      }
    }
    return changeDesKey(this.context, access, pages, change);
  }

  private async writeOnce(chip: Type2Chip, page: number, data: Buffer): Promise<void> {
    const { login } = this.pages;
    const role = chip.roleOf(page);
    const before = role === 'counter' ? await this.read(page, 1) : undefined;
    await settle(this.context.card, {
      ...blockChange(page),
      isCumulative: role === 'counter' || role === 'unknown',
      send: () => verdictOn(this.pages.write(page, data), role, data),
      recover: () => login.recover(),
      // A page that is shut to reads is shut to writes, unless this very write has shut it.
      wasForbidden: () => !this.pages.wroteLoggedIn && role !== 'config',
      isApplied: async (wasAccepted) => {
        if (page === passwordPageOf(chip) && this.access.givePassword)
          return hasPassword(this.pages, data, wasAccepted);
        // The password and its answer read as zeros, so the acknowledgement is all there is.
        if (role === 'key') return wasAccepted || undefined;
        if (role === 'counter') await login.recover();
        const after = await this.read(page, 1);
        // It may be a password, which reads as zeros, or lock bits, which keep only some of what they are given.
        if (role === 'unknown' && !after.equals(data) && (wasAccepted || isAllZero(after))) return undefined;
        const [from, to] = page === STATIC_LOCK_PAGE ? [2, 4] : [0, 3];
        return role === 'lock'
          ? hasAllBits(after.subarray(from, to), data.subarray(from, to))
          : isStored(role, data, after, before);
      },
    });
  }
}
