// A purse on a Mifare Classic: the first three blocks of a sector. docs/purse-formats.md gives the layout.
import { isAllZero, xorOf } from '../base/bytes';
import { decodeValueBlock } from '../tags/classic';

export const PURSE_VERSION = 1;
export const SERIAL_LENGTH = 4;

const NAME = Buffer.from('SL-PURSE', 'ascii');
const AT = { version: 8, notVersion: 9, isReady: 10, serial: 11, check: 15 };
const ADDRESS = 12;

export interface Label {
  version: number;
  /** False while `create` is at work. */
  isReady: boolean;
  /** Tells this purse from others that the sector has held. Hex. */
  serial: string;
}

export interface Value {
  value: number;
  /** The value block's address byte, which each credit moves on. */
  mark: number;
}

/** What is damaged, or was never there, is undefined. */
export interface PurseContents {
  blocks: readonly Buffer[];
  balance?: Value;
  backup?: Value;
  label?: Label;
}

export function encodeLabel(serial: string, isReady: boolean): Buffer {
  const block = Buffer.concat([NAME], 16);
  block.set([PURSE_VERSION, ~PURSE_VERSION, Number(isReady)], AT.version);
  block.write(serial, AT.serial, SERIAL_LENGTH, 'hex');
  block[AT.check] = xorOf(block);
  return block;
}

function decodeLabel(block: Buffer): Label | undefined {
  const version = block[AT.version];
  if (!block.subarray(0, NAME.length).equals(NAME) || (version ^ block[AT.notVersion]) !== 0xff)
    return undefined;
  if (version > PURSE_VERSION) return { version, isReady: true, serial: '' };
  const serial = block.toString('hex', AT.serial, AT.check);
  const isReady = block[AT.isReady] === 1;
  return block.equals(encodeLabel(serial, isReady)) ? { version, isReady, serial } : undefined;
}

function decodeValue(block: Buffer): Value | undefined {
  const value = decodeValueBlock(block);
  return value === undefined ? undefined : { value, mark: block[ADDRESS] };
}

export function decodePurse(blocks: readonly Buffer[]): PurseContents {
  const [balance, backup, label] = blocks;
  return { blocks, balance: decodeValue(balance), backup: decodeValue(backup), label: decodeLabel(label) };
}

export function isBlank({ blocks }: PurseContents): boolean {
  return blocks.every(isAllZero);
}

/** What the purse holds: a whole balance always counts, whether its backup is behind or ahead. */
export function fundsOf({ label, balance, backup }: PurseContents): Value | undefined {
  return label?.isReady && label.version === PURSE_VERSION ? (balance ?? backup) : undefined;
}

export function needsRepair({ balance, backup }: PurseContents): boolean {
  return balance?.value !== backup?.value;
}
