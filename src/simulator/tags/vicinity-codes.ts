// The numbers of ISO 15693.
import { range } from '../../base/bytes';
import type { VicinityChip } from '../../tags/vicinity';

export const FLAG = {
  inventory: 0x04,
  extension: 0x08,
  afiPresent: 0x10,
  selected: 0x10,
  addressed: 0x20,
  option: 0x40,
};

export const CODE = {
  inventory: 0x01,
  stayQuiet: 0x02,
  read: 0x20,
  write: 0x21,
  lock: 0x22,
  readMany: 0x23,
  select: 0x25,
  resetToReady: 0x26,
  writeAfi: 0x27,
  lockAfi: 0x28,
  writeDsfid: 0x29,
  lockDsfid: 0x2a,
  systemInfo: 0x2b,
  security: 0x2c,
};

/** Added to a code, it gives the command's extended form, whose numbers take two bytes. */
export const EXTENDED = 0x10;

export const ERROR = {
  unsupported: 0x01,
  badOption: 0x03,
  unknown: 0x0f,
  noSuchBlock: 0x10,
  alreadyLocked: 0x11,
  locked: 0x12,
};

/** The commands that a chip lacks. */
export function missingCodes({ lacks }: VicinityChip): number[] {
  if (lacks === 'optional') return range(CODE.readMany, CODE.security - CODE.readMany + 1);
  return lacks === 'readMany' ? [CODE.readMany] : [];
}
