import { unsupported } from '../base/errors';
import { failed, failureOf } from '../link/failure';
import type { SimpleAccess } from '../readers/card';
import type { Layout } from '../tags/layout';
import { BitLocks } from './bit-locks';
import { blockChange, hasAllBits, isStored, refuseKeyBlock, refuseOtp, verdictOn } from './block-write';
import { PasswordLogin } from './password-login';
import { readTwice, settle } from './settle';
import type { KeyChange, MemoryContext, TagMemory } from './tag-memory';

/** No source gives the factory passwords. */
const LIKELY_FILLS = [0x00, 0xff];

/** Memories that are read and written one block at a time. */
export class SimpleMemory implements TagMemory {
  readonly blockSize: number;
  readonly locks: BitLocks | undefined;
  private readonly login: PasswordLogin | undefined;

  constructor(
    private readonly context: MemoryContext,
    private readonly access: SimpleAccess,
  ) {
    const { chip } = access;
    const login = access.login?.bind(access);
    const writeLockBits = access.writeLockBits?.bind(access);
    const length = chip.password?.length ?? 0;
    const { keys } = context.keys;
    const candidates =
      keys.length > 0
        ? keys.filter((key) => key.length === length)
        : LIKELY_FILLS.map((fill) => Buffer.alloc(length, fill));
    this.blockSize = chip.blockSize;
    this.login = login && new PasswordLogin(context, login, candidates);
    this.locks =
      writeLockBits &&
      new BitLocks({
        card: context.card,
        lockedWhen: chip.lockedWhen ?? true,
        chipThrough: () => Promise.resolve(chip),
        read: (block) => this.read(block),
        store: (_block, next) => this.logIn().then(() => writeLockBits(next)),
        recover: () => this.recover(),
      });
  }

  layout(): Promise<Layout> {
    return Promise.resolve(this.access.chip);
  }

  layoutThrough(): Promise<Layout> {
    return this.layout();
  }

  async read(block: number): Promise<Buffer> {
    let needsLogin = this.access.chip.roleOf(block) === 'data';
    const answer = await readTwice(
      async () => {
        if (needsLogin) await this.logIn();
        needsLogin = true;
        return this.access.read(block);
      },
      () => this.recover(),
    );
    if (!failed(answer)) return answer;
    throw answer
      .toError('READ_FAILED', `Reading block ${block} failed`, { block })
      .adding('It may hold a password.', {});
  }

  async vet(block: number, data: Buffer): Promise<void> {
    const role = this.access.chip.roleOf(block);
    if (role === 'key') refuseKeyBlock(block);
    if (role !== 'otp') return;
    // An ST tag's one-time bits go from 1 to 0.
    const held = await this.read(block);
    if (!hasAllBits(held, data)) refuseOtp(block, held);
  }

  async write(block: number, data: Buffer): Promise<void> {
    const role = this.access.chip.roleOf(block);
    const before = role === 'counter' ? await this.read(block) : undefined;
    await this.logIn();
    await settle(this.context.card, {
      ...blockChange(block),
      ...(role === 'counter' && {
        isCumulative: true,
        advice: 'It is a counter, which moves only one way, or it is locked.',
      }),
      send: () => verdictOn(this.access.write(block, data), role, data),
      recover: () => this.recover(),
      isApplied: async () => {
        const after = await this.read(block);
        // An SR176 keeps the locks that it has, and its chip id in the first byte.
        return role === 'lock'
          ? hasAllBits(after.subarray(1), data.subarray(1))
          : isStored(role, data, after, before);
      },
    });
  }

  async changeKey(change: KeyChange): Promise<{ block: number; count: number }> {
    const { password, type } = this.access.chip;
    if (!password || !this.login) throw unsupported(`A tag of type ${type} has no key.`);
    await this.login.change(change, password.length, (key) =>
      this.access.write(password.block, key).then(failureOf),
    );
    return { block: password.block, count: 1 };
  }

  private async logIn(): Promise<void> {
    if (this.login && !(await this.login.attempt()))
      throw this.login.refusal(this.access.chip.password?.length ?? 0);
  }

  private recover(): Promise<void> {
    return this.login?.recover() ?? this.context.card.reselect();
  }
}
