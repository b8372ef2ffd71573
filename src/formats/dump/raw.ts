// Tells what bare memory is from. Many sizes are shared, so all that content does not prove is a guess.
import { chunksOf, isAllZero, range, toHex, xorOf } from '../../base/bytes';
import { decodeAccess, splitTrailer } from '../../tags/access-bits';
import { isTrailer } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import { VICINITY_TABLE } from '../../tags/vicinity-chips';
import { KEY_FILE_SIZES } from '../key-list';
import { MAX_BLOCKS, memoryOfCells, splitCells, type Cells } from './blocks';
import { CLASSIC_BLOCK_SIZE, wholeClassicImage } from './classic-images';
import { anyOf, asGuess, vicinityImage } from './images';
import { notADump } from './other-files';
import { isVicinityRecord, parseVicinityRecord } from './proxmark-vicinity';
import { guessedStImages, provenStImage } from './small-images';
import { guessedType2Images, provenType2Image } from './type2-images';

const VICINITY_BLOCK_SIZES = [4, 8];
export const MAX_RAW_SIZE = 8 * MAX_BLOCKS;

/** Every power of two, and the sizes in the table. Tools leave out a last block that is a counter, or two. */
export const VICINITY_SIZES = [
  ...range(5, 9).map((power) => 2 ** power),
  ...VICINITY_TABLE.flatMap(({ blocks = 0, blockSize = 4, endsInCounter }) =>
    range(0, endsInCounter ? 3 : 1).map((less) => (blocks - less) * blockSize),
  ),
];

/**
 * Access bits come with their inverse. So does a run of 5A, A5 or the letter x, which then also fills the block
 * before. Sectors that were not read count for neither side.
 */
function hasTrailers(bytes: Buffer): boolean {
  const bits = chunksOf(bytes, CLASSIC_BLOCK_SIZE)
    .filter((block) => block.length === CLASSIC_BLOCK_SIZE)
    .map((block) => splitTrailer(block).access);
  const read = range(0, bits.length).filter(
    (block) => isTrailer(block) && !['000000', 'FFFFFF'].includes(toHex(bits[block])),
  );
  const valid = read.filter((block) => decodeAccess(bits[block]) && !isRun(bits[block], bits[block - 1]));
  return read.length > 0 && 2 * valid.length >= read.length;
}

function isRun(...parts: Buffer[]): boolean {
  return new Set(Buffer.concat(parts)).size === 1;
}

function startsWithType5Container(bytes: Buffer): boolean {
  return (bytes[0] === 0xe1 || bytes[0] === 0xe2) && bytes[1] >> 4 === 4;
}

/** A key may pass for the start of a dump, but a dump does not repeat its first six bytes as keys are repeated. */
function repeatsFirstKey(bytes: Buffer): boolean {
  const [first, ...others] = chunksOf(bytes, 6);
  return others.some((key) => key.equals(first));
}

function vicinityImages(cells: Cells): TagImage[] {
  const fits = (size: number): boolean => cells.length % size === 0 && cells.length <= size * MAX_BLOCKS;
  return VICINITY_BLOCK_SIZES.filter(fits).map((size) => vicinityImage(memoryOfCells(cells, size)));
}

function classicImages(cells: Cells): TagImage[] {
  const image =
    cells.length % CLASSIC_BLOCK_SIZE === 0 && wholeClassicImage(splitCells(cells, CLASSIC_BLOCK_SIZE));
  return image ? [image] : [];
}

/** Undefined if the content proves nothing. Empty if it proves a tag of another size. */
function provenImages(cells: Cells, bytes: Buffer, blockSize: number | undefined): TagImage[] | undefined {
  const isClassic = (blockSize ?? CLASSIC_BLOCK_SIZE) === CLASSIC_BLOCK_SIZE && hasTrailers(bytes);
  const classic = isClassic ? classicImages(cells) : [];
  const vicinity = startsWithType5Container(bytes) ? vicinityImages(cells) : [];
  const hasCheckByte = xorOf(bytes, 0, 5) === 0;
  // A Classic's UID may pass for a container, and the only text of another tag for a trailer.
  if (classic.length > 0 && hasCheckByte) return [...classic, ...vicinity];
  const image = provenStImage(cells, bytes) ?? provenType2Image(cells, bytes);
  const others = image ? [image] : vicinity;
  if (others.length > 0) return [...others, ...classic.map(asGuess)];
  return isClassic ? classic : undefined;
}

/** The likeliest first, which is what a simulator makes of the file. An ST tag leaves the factory full of ones. */
function guessedImages(cells: Cells, bytes: Buffer, blockSize: number | undefined): TagImage[] {
  const vicinity = VICINITY_SIZES.includes(cells.length) ? vicinityImages(cells) : [];
  // Few trailers may all be unread in a large file. In one of a Mini's size, an ISO 15693 tag is likelier.
  const classic = blockSize === CLASSIC_BLOCK_SIZE || cells.length >= 1024 ? classicImages(cells) : [];
  const [st, type2] = [guessedStImages(cells), guessedType2Images(cells)];
  const mayBeSt = cells.length >= 512 && !isAllZero(bytes.subarray(0, 28));
  return [...classic, ...(mayBeSt ? [...st, ...vicinity] : [...vicinity, ...st]), ...type2].map(asGuess);
}

/** `blockSize` is given where the file shows it. */
export function identifyMemory(cells: Cells, blockSize?: number): TagImage | undefined {
  if (isVicinityRecord(cells.length)) return parseVicinityRecord(cells);
  if (cells.length % 4 !== 0 || cells.length > MAX_RAW_SIZE) return undefined;
  const bytes = memoryOfCells(cells, 1).data;
  const mayBeKeys = blockSize === undefined && KEY_FILE_SIZES.includes(cells.length);
  const proven = mayBeKeys && repeatsFirstKey(bytes) ? undefined : provenImages(cells, bytes, blockSize);
  if (mayBeKeys && !proven?.length) throw notADump(`a Proxmark key file of ${cells.length / 6} keys`, 'keys');
  const readings = (proven ?? guessedImages(cells, bytes, blockSize)).filter(
    (image) => (blockSize ?? image.blockSize) === image.blockSize,
  );
  return readings.length > 0 ? anyOf(readings) : undefined;
}
