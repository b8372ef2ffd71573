import { badInput, StrongLinkError } from '../base/errors';
import type { Card, Done } from '../readers/card';
import { settle } from './settle';
import type { KeyChange, MemoryContext } from './tag-memory';

export function onlyKeyOf({ key, keyB, access }: KeyChange, length: number): Buffer {
  if (keyB || access)
    throw badInput('keyB and access are for a Mifare Classic. This tag has one key: give it as data.');
  if (key?.length !== length) throw badInput(`The new key of this tag must be ${length} bytes long.`);
  return key;
}

/** For tags with one key or password for all of their memory. */
export class PasswordLogin {
  isLoggedIn = false;
  /** The password that has worked. */
  password: Buffer | undefined;
  private hasTriedAll = false;

  constructor(
    private readonly context: MemoryContext,
    private readonly give: (password: Buffer) => Done,
    private readonly candidates: readonly Buffer[],
  ) {}

  private get card(): Card {
    return this.context.card;
  }

  /** Whether there were passwords to try, and the tag took none of them. */
  get wasRefused(): boolean {
    return this.hasTriedAll && !this.password && this.candidates.length > 0;
  }

  async recover(): Promise<void> {
    this.isLoggedIn = false;
    await this.card.reselect();
  }

  /** Wrong passwords are tried once only, since some tags count them. */
  async attempt(): Promise<boolean> {
    if (this.isLoggedIn) return true;
    if (this.password) return (await this.tryPassword(this.password)) || this.tryPassword(this.password);
    if (this.hasTriedAll) return false;
    this.hasTriedAll = true;
    for (const candidate of this.candidates) {
      if (await this.tryPassword(candidate)) return true;
      this.context.checkpoint();
    }
    return false;
  }

  refusal(length: number): StrongLinkError {
    return new StrongLinkError(
      'AUTH_FAILED',
      `No key opens this tag. Give its key of ${length} bytes as key, or in a key ring.`,
    );
  }

  /** Whether the tag has taken this new password. One missed login must not report it as not there. */
  async changedTo(password: Buffer): Promise<boolean | undefined> {
    const old = this.password;
    await this.recover();
    if (await this.tryPassword(password)) return true;
    if (old && (await this.tryPassword(old))) return false;
    return (await this.tryPassword(password)) || (old ? undefined : false);
  }

  /** A key cannot be read back, so it is verified by logging in with it. */
  async change(change: KeyChange, length: number, store: (key: Buffer) => Done): Promise<void> {
    const key = onlyKeyOf(change, length);
    if (!(await this.attempt())) throw this.refusal(length);
    // The login has just proved which tag this is, and confirming it again would log out.
    await settle(
      { ...this.card, confirm: undefined },
      {
        what: 'Changing the key',
        failureCode: 'WRITE_FAILED',
        details: {},
        advice: 'The old key still works; its place on the tag may be locked.',
        isCumulative: true,
        send: async () => (await store(key)) ?? false,
        recover: () => this.recover(),
        isApplied: () => this.changedTo(key),
      },
    );
  }

  private async tryPassword(password: Buffer): Promise<boolean> {
    for (let tries = 1; ; tries++) {
      const refusal = await this.give(password);
      if (!refusal) break;
      await this.recover();
      // A lost reply says nothing about the password.
      if (!(refusal.afterLoss || refusal.isLost) || tries === 2) return false;
    }
    this.password = password;
    this.isLoggedIn = true;
    return true;
  }
}
