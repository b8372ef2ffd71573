// Raw memory (.bin, .mfd, .dump).
import { badInput, hasCode, unsupported } from '../../base/errors';
import type { TagImage } from '../../tags/image';
import { unknownBytesOf, type DumpContent } from './blocks';
import { familyOfImage, readingsOf } from './images';
import { refuseOtherBinary } from './other-files';
import { identifyMemory, MAX_RAW_SIZE, VICINITY_SIZES } from './raw';

export function parseBin(bytes: Buffer): TagImage {
  const image = bytes.length <= MAX_RAW_SIZE ? identifyMemory([...bytes]) : undefined;
  if (image) return image;
  refuseOtherBinary(bytes);
  throw badInput(
    `The dump is raw memory of ${bytes.length} bytes, which fits no supported tag. It may be cut short: ` +
      'a Mifare Classic has 320, 1024 or 4096 bytes.',
  );
}

/** An ISO 15693 tag may be full of text. Unlike a text file, it has the size of a tag and no line ends. */
export function parseTextMemory(bytes: Buffer): TagImage | undefined {
  const mayBeMemory = VICINITY_SIZES.includes(bytes.length) && !bytes.includes('\n') && !bytes.includes('\r');
  return mayBeMemory ? identifyMemory([...bytes]) : undefined;
}

function opensAs(image: TagImage, open: () => TagImage): boolean {
  try {
    return readingsOf(open()).some(
      (reading) => familyOfImage(reading) === familyOfImage(image) && reading.blockSize === image.blockSize,
    );
  } catch (error) {
    if (hasCode(error, 'BAD_INPUT')) return false;
    throw error;
  }
}

/** A backup that would open as another kind of tag could never be restored. */
export function checkRecognisable(image: TagImage, format: string, open: () => TagImage): void {
  if (opensAs(image, open)) return;
  throw unsupported(
    `A ${format} file does not name its tag, and this one (${image.type}) could not be told from others. Use json.`,
  );
}

export function formatBin(image: TagImage): DumpContent {
  checkRecognisable(image, 'bin', () => parseBin(image.data));
  return { content: Buffer.from(image.data), unknown: unknownBytesOf(image) };
}
