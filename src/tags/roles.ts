/**
 * `manufacturer` and `reserved` are never written. Writing any other role but `data` is permanent, or may be.
 * `unknown` is a block that may be any of these.
 */
export type BlockRole =
  | 'manufacturer'
  | 'data'
  | 'trailer'
  | 'lock'
  | 'otp'
  | 'counter'
  | 'config'
  | 'key'
  | 'reserved'
  | 'unknown';

/** Each entry is the first block of a run with one role, in rising order. */
export type RoleRuns = readonly (readonly [first: number, role: BlockRole])[];

/** One bit that locks a run of blocks for good. */
export interface LockBit {
  /** The block that holds the bit, and the bit's place in it, counted from bit 0 of byte 0. */
  block: number;
  bit: number;
  first: number;
  count: number;
}
