import { range } from '../base/bytes';
import { badInput, StrongLinkError, unsupported } from '../base/errors';
import type { Card, Done } from '../readers/card';
import { bitOf, lockBitOf, type Layout, type LockBit } from '../tags/layout';
import { settle } from './settle';
import type { Locks } from './tag-memory';

type Lockable = Layout & { lockBits?: readonly LockBit[] };

export interface LockBitAccess {
  card: Card;
  lockedWhen: boolean;
  /** Every data block has a lock, so one without a known bit may well be locked. */
  locksAllData?: boolean;
  chipThrough(last: number, toLock: boolean): Promise<Lockable>;
  read(block: number): Promise<Buffer>;
  /** `next` is the whole block as it should become, and `bits` only the bits to change. */
  store(block: number, next: Buffer, bits: Buffer): Done;
  recover(): Promise<void>;
}

function bitsToLock(bits: readonly LockBit[], block: number, count: number): LockBit[] {
  const chosen = range(block, count).map((each) => {
    const bit = lockBitOf(bits, each);
    if (!bit)
      throw badInput(`Block ${each} of this tag has no lock, or none that is known. Nothing was locked.`);
    if (bit.first >= block && bit.first + bit.count <= block + count) return bit;
    const group = `${bit.first} to ${bit.first + bit.count - 1}`;
    const message = `This tag locks blocks ${group} only together. Ask for all of them. Nothing was locked.`;
    throw badInput(message, { block: bit.first, count: bit.count });
  });
  return [...new Set(chosen)];
}

/** Locks that are bits in the tag's own memory. */
export class BitLocks implements Locks {
  constructor(private readonly access: LockBitAccess) {}

  async states(block: number, count: number): Promise<boolean[]> {
    const chip = await this.chipKnownFor(block, count, false);
    const holders = new Map<number, Buffer>();
    const states: boolean[] = [];
    for (const each of range(block, count)) {
      const bit = lockBitOf(chip.lockBits ?? [], each);
      const holder = bit && (holders.get(bit.block) ?? (await this.access.read(bit.block)));
      if (bit && holder) holders.set(bit.block, holder);
      states.push(chip.roleOf(each) === 'manufacturer' || (!!bit && !!holder && this.isSet(holder, bit)));
    }
    return states;
  }

  async lock(block: number, count: number): Promise<void> {
    const chip = await this.chipKnownFor(block, count, true);
    const bits = bitsToLock(chip.lockBits ?? [], block, count);
    const locked: number[] = [];
    for (const holder of new Set(bits.map((bit) => bit.block))) {
      const held = bits.filter((bit) => bit.block === holder);
      await this.setBits(holder, held).catch((error: unknown) => {
        throw error instanceof StrongLinkError && locked.length > 0
          ? error.adding(`Already locked: ${locked.join(', ')}.`, { locked })
          : error;
      });
      locked.push(...held.flatMap((bit) => range(bit.first, bit.count)));
    }
  }

  private async chipKnownFor(block: number, count: number, toLock: boolean): Promise<Lockable> {
    const chip = await this.access.chipThrough(block + count - 1, toLock);
    const mayHaveLock = (each: number): boolean =>
      each < chip.blockCount && ['data', 'unknown'].includes(chip.roleOf(each));
    const hidden = range(block, count).find(
      (each) => mayHaveLock(each) && !lockBitOf(chip.lockBits ?? [], each),
    );
    if (hidden === undefined || !this.access.locksAllData) return chip;
    throw unsupported(
      `The lock of block ${hidden} is not known, or out of reach. ${chip.doubt ?? 'Ask for blocks below it.'}`,
    );
  }

  private isSet(holder: Buffer, { bit }: LockBit): boolean {
    return bitOf(holder, bit) === this.access.lockedWhen;
  }

  private async setBits(holder: number, bits: LockBit[]): Promise<void> {
    const { access } = this;
    const before = await access.read(holder);
    const mask = Buffer.alloc(before.length);
    const open = bits.filter((bit) => !this.isSet(before, bit));
    if (open.length === 0) return;
    for (const { bit } of open) mask[bit >> 3] |= 1 << (bit & 7);
    const next = Buffer.from(before.map((byte, at) => byte ^ mask[at]));
    await settle(access.card, {
      what: `Locking from block ${open[0].first}`,
      failureCode: 'LOCK_FAILED',
      details: { block: open[0].first },
      advice: 'The lock bits may be frozen or protected.',
      send: async () => (await access.store(holder, next, mask)) ?? false,
      recover: () => access.recover(),
      async isApplied(wasAccepted) {
        // Some chips load their locks only when they are selected.
        if (wasAccepted) await access.recover();
        const after = await access.read(holder);
        return open.every(({ bit }) => bitOf(after, bit) === access.lockedWhen);
      },
    });
  }
}
