// The Mifare application directory (MAD), which says what each sector of a Classic is for.
import { range } from '../../base/bytes';

/** Application ids, as the low byte first reads them. */
export const FREE_AID = 0x0000;
export const NDEF_AID = 0xe103;
/** For the entries of sectors that a Mini does not have. */
export const NO_SECTOR_AID = 0x0005;

/** Where a directory lies, and the sectors it describes. A 4K has both. */
export interface MadPart {
  sector: number;
  blocks: number[];
  covers: number[];
}

export const MAD1: MadPart = { sector: 0, blocks: [1, 2], covers: range(1, 15) };
export const MAD2: MadPart = { sector: 16, blocks: [64, 65, 66], covers: range(17, 23) };

export interface Directory {
  info: number;
  /** One for each sector that the part covers. */
  aids: number[];
}

/** General purpose bytes: a directory of each version, and an NDEF sector that may be written. */
export const MAD_GPB = { 1: 0xc1, 2: 0xc2 } as const;
export const NDEF_GPB = 0x40;

/** From the general purpose byte of sector 0. */
export function madVersionOf(gpb: number): 1 | 2 | undefined {
  const version = gpb & 3;
  return gpb & 0x80 && (version === 1 || version === 2) ? version : undefined;
}

/** Version 1 of the NDEF mapping. The factory's 69 would be version 1.2 with reserved rights, and is none. */
export function isNdefGpb(gpb: number): boolean {
  return gpb >> 4 === NDEF_GPB >> 4;
}

export function gpbAllowsWriting(gpb: number): boolean {
  return (gpb & 3) === 0;
}

function crcOf(bytes: Buffer): number {
  let crc = 0xc7;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x1d : 0)) & 0xff;
  }
  return crc;
}

/** Undefined when the checksum is wrong. */
export function decodeDirectory(bytes: Buffer): Directory | undefined {
  if (bytes[0] !== crcOf(bytes.subarray(1))) return undefined;
  return { info: bytes[1], aids: range(1, bytes.length / 2 - 1).map((n) => bytes.readUInt16LE(2 * n)) };
}

export function encodeDirectory({ info, aids }: Directory): Buffer {
  const body = Buffer.from([info, ...aids.flatMap((aid) => [aid & 0xff, aid >> 8])]);
  return Buffer.concat([Buffer.from([crcOf(body)]), body]);
}
