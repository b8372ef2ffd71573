import type { BlockRole, LockBit, RoleRuns } from './roles';
import type { TagType } from './chip-facts';

export type { BlockRole, LockBit, RoleRuns };

/** A tag's memory map. */
export interface Layout {
  type: TagType;
  blockSize: number;
  blockCount: number;
  roleOf(block: number): BlockRole;
  /** Present on a map that is no row's, or only partly: says why. */
  doubt?: string;
}

export function layoutFromRuns(type: TagType, blockSize: number, blockCount: number, runs: RoleRuns): Layout {
  return {
    type,
    blockSize,
    blockCount,
    roleOf: (block) => runs.findLast(([first]) => first <= block)?.[1] ?? 'data',
  };
}

export function bitOf(bytes: Buffer, bit: number): boolean {
  return ((bytes[bit >> 3] >> (bit & 7)) & 1) === 1;
}

export function lockBitOf(bits: readonly LockBit[], block: number): LockBit | undefined {
  return bits.find(({ first, count }) => block >= first && block < first + count);
}
