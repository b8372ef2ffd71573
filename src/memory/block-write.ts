// What writing a block means for each role, on tags other than the Classic.
import { toHex } from '../base/bytes';
import { badInput } from '../base/errors';
import { failureOf, type Failure } from '../link/failure';
import type { Written } from '../readers/card';
import type { BlockRole } from '../tags/layout';
import { readBackOf, type Change } from './settle';

export function blockChange(block: number): Pick<Change, 'what' | 'failureCode' | 'details' | 'advice'> {
  return {
    what: `Writing block ${block}`,
    failureCode: 'WRITE_FAILED',
    details: { block },
    advice: 'The block may be locked or protected.',
  };
}

/** A reader's own read-back is believed only for a block that stores what it is given. */
export async function verdictOn(written: Written, role: BlockRole, data: Buffer): Promise<Failure | boolean> {
  return role === 'data' ? readBackOf(data)(await written) : (failureOf(await written) ?? false);
}

export function hasAllBits(bytes: Buffer, bits: Buffer): boolean {
  return bits.every((byte, at) => (bytes[at] & byte) === byte);
}

/** A counter does not store what is written to it: it moves. */
export function isStored(role: BlockRole, data: Buffer, after: Buffer, before?: Buffer): boolean {
  return role === 'counter' && before ? !after.equals(before) : after.equals(data);
}

export function refuseKeyBlock(block: number): never {
  throw badInput(`Block ${block} holds a key, which is changed whole and then tested: set target to key.`);
}

/** One-time bits move one way, so asking for the other way would leave a third value for good. */
export function refuseOtp(block: number, held: Buffer): never {
  throw badInput(
    `Block ${block} is one-time programmable and holds ${toHex(held)}: its bits cannot be taken back.`,
  );
}
