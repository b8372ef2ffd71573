// Capability containers, which say that a tag holds NDEF and how much. A decoder gives undefined for other bytes.

const MAGIC = 0xe1;
const MAGIC_WIDE_ADDRESSES = 0xe2;
const TYPE5_WRITES_NEED_OPTION = 0x10;

export interface Container {
  /** The container's own bytes. The data area follows them. */
  length: number;
  /** Of the data area. Some writers overstate it. */
  size: number;
  writable: boolean;
}

export function decodeType2Container([magic, version, size, access]: Buffer): Container | undefined {
  if (magic !== MAGIC || version >> 4 !== 1 || !size) return undefined;
  return { length: 4, size: size * 8, writable: (access & 0x0f) === 0 };
}

export function encodeType2Container(sizeByte: number): Buffer {
  return Buffer.from([MAGIC, 0x10, sizeByte, 0x00]);
}

/** Takes the first 8 bytes of the tag. */
export function decodeType5Container(bytes: Buffer): Container | undefined {
  const [magic, access, shortSize] = bytes;
  if (bytes.length < 8 || (magic !== MAGIC && magic !== MAGIC_WIDE_ADDRESSES) || access >> 6 > 1) {
    return undefined;
  }
  const size = (shortSize || bytes.readUInt16BE(6)) * 8;
  return size ? { length: shortSize ? 4 : 8, size, writable: (access & 3) === 0 } : undefined;
}

/** A size that one byte cannot hold takes the long form, as do ST's chips whenever they have wide addresses. */
export function encodeType5Container(
  memorySize: number,
  writesNeedOption: boolean,
  hasWideAddresses = false,
): Buffer {
  const magic = hasWideAddresses ? MAGIC_WIDE_ADDRESSES : MAGIC;
  const features = writesNeedOption ? TYPE5_WRITES_NEED_OPTION : 0;
  const [short, long] = [(memorySize - 4) >> 3, (memorySize - 8) >> 3];
  if (short <= 0xff && !hasWideAddresses) return Buffer.of(magic, 0x40, short, features);
  return Buffer.of(magic, 0x40, 0, features, 0, 0, long >> 8, long & 0xff);
}

export const TYPE4_CONTAINER_LENGTH = 15;

export interface Type4Container {
  /** The most bytes that one command may read, and write. */
  maxRead: number;
  maxWrite: number;
  fileId: Buffer;
  /** Includes the two bytes of the message's length. */
  fileSize: number;
  writable: boolean;
}

export function decodeType4Container(bytes: Buffer): Type4Container | undefined {
  if (bytes.length < TYPE4_CONTAINER_LENGTH || bytes[7] !== 0x04 || bytes[8] < 6) return undefined;
  const [maxRead, maxWrite, fileSize] = [3, 5, 11].map((at) => bytes.readUInt16BE(at));
  if (maxRead < 2 || maxWrite < 1 || fileSize < 2) return undefined;
  return { maxRead, maxWrite, fileId: bytes.subarray(9, 11), fileSize, writable: bytes[14] === 0 };
}
