// Images of an Ultralight or NTAG, and the raw files that hold them.
import { chunksOf, isAllZero, toHex, xorOf } from '../../base/bytes';
import { badInput } from '../../base/errors';
import { withoutGaps } from '../../base/objects';
import type { TagImage } from '../../tags/image';
import {
  CC_PAGE,
  chipWithVersion,
  FIRST_USER_PAGE,
  MOST_PAGES,
  PAGE_SIZE,
  TYPE2_TABLE,
} from '../../tags/type2';
import type { Type2Chip } from '../../tags/type2';
import { decodeType2Container } from '../ndef/containers';
import { blockCountOf, knownBytes, memoryOfBlocks, splitCells, type Blocks, type Cells } from './blocks';
import { anyRowOf, asGuess, imageOf, rowOf, type Identity } from './images';

/** What Proxmark puts before the pages: the version first, and in byte 11 the number of the last page. */
const HEADER = 56;
const OLD_HEADER = 48;
const LAST_PAGE_AT = 11;
const VERSION_SIZE = 8;
/** Some tools put the maker's signature after the pages. */
const SIGNATURE_PAGES = 8;
const CASCADE_TAG = 0x88;

/** Without a chip, the pages are of one that matches no row. */
export function type2Image(chip: Type2Chip | undefined, pages: Blocks, identity: Identity = {}): TagImage {
  const most = chip?.blockCount ?? MOST_PAGES;
  if (pages.length > most)
    throw badInput(`The dump has ${pages.length} pages, and ${chip?.label ?? 'a tag'} has at most ${most}.`);
  const memory = memoryOfBlocks(pages, PAGE_SIZE, chip?.blockCount ?? pages.length);
  const head = knownBytes(memory, 0, 8);
  const named = {
    ...identity,
    uid: identity.uid ?? (head && toHex(head.subarray(0, 3)) + toHex(head.subarray(4))),
  };
  if (chip) return imageOf(chip, memory, named);
  return { technology: 'iso14443a', type: 'unknown', ...memory, ...withoutGaps(named) };
}

/** The page after the last that the capability container declares, or 0. */
function declaredEndOf(pages: Blocks): number {
  const container = decodeType2Container(Buffer.from(pages[CC_PAGE]?.map((cell) => cell ?? 0) ?? []));
  return container ? FIRST_USER_PAGE + container.size / PAGE_SIZE : 0;
}

/** A tag never shows its password, so some tools stop before it. */
function chipsOfSize(count: number): Type2Chip[] {
  const exact = TYPE2_TABLE.filter(({ blockCount }) => blockCount === count);
  if (exact.length > 0) return exact;
  return TYPE2_TABLE.filter(({ secret, blockCount }) =>
    [secret?.page, blockCount + SIGNATURE_PAGES].includes(count),
  );
}

/** For a file that does not name its chip. One that declares more than a chip of its size has is of another. */
function type2ImageBySize(pages: Blocks, identity: Identity = {}): TagImage {
  const chips = chipsOfSize(pages.length);
  if (chips.length === 0) return type2Image(undefined, pages, identity);
  const image = anyRowOf(chips, (chip) => type2Image(chip, pages.slice(0, chip.blockCount), identity));
  const hasRoom = ({ userEnd, ccSize }: Type2Chip): boolean =>
    declaredEndOf(pages) <= Math.max(userEnd, FIRST_USER_PAGE + 2 * ccSize);
  return chips.some(hasRoom) ? image : asGuess(image);
}

/** For a file that holds the answer to GET_VERSION, or zeros. One that no row has rules out what the size suggests. */
export function type2ImageByVersion(
  version: Buffer | undefined,
  pages: Blocks,
  identity?: Identity,
): TagImage {
  if (!version || isAllZero(version)) return type2ImageBySize(pages, identity);
  return type2Image(chipWithVersion(version), pages, identity);
}

/** Both check bytes of a 7-byte UID: other bytes pass for them once in 65,536 times. */
function hasUidAt(bytes: Buffer, start: number): boolean {
  const isLongEnough = bytes.length >= start + (FIRST_USER_PAGE + 1) * PAGE_SIZE;
  return (
    isLongEnough && xorOf(bytes, start, start + 4) === CASCADE_TAG && xorOf(bytes, start + 4, start + 9) === 0
  );
}

/** The image of a raw file that proves to be of a Type 2 tag, by its UID or by Proxmark's header. */
export function provenType2Image(cells: Cells, bytes: Buffer): TagImage | undefined {
  if (bytes.length > HEADER + (MOST_PAGES + SIGNATURE_PAGES) * PAGE_SIZE) return undefined;
  const pagesFrom = (start: number): Blocks => splitCells(cells.slice(start), PAGE_SIZE);
  const version = bytes.subarray(0, VERSION_SIZE);
  const hasHeader =
    bytes[LAST_PAGE_AT] === pagesFrom(HEADER).length - 1 &&
    (chipWithVersion(version) ?? hasUidAt(bytes, HEADER));
  if (hasHeader) return type2ImageByVersion(version, pagesFrom(HEADER));
  const start = [0, OLD_HEADER].find((each) => hasUidAt(bytes, each));
  const pages = start === undefined ? [] : pagesFrom(start);
  const isListed = chipsOfSize(pages.length).length > 0;
  if (start === undefined || (!isListed && (start > 0 || pages.length > MOST_PAGES))) return undefined;
  if (start === OLD_HEADER) return type2ImageByVersion(version, pages);
  if (isListed || declaredEndOf(pages) <= pages.length) return type2ImageBySize(pages);
  throw badInput(`The dump has ${pages.length} pages of a tag that declares more. It may be cut short.`);
}

/** What a raw file may be for its size alone, with or without Proxmark's header. */
export function guessedType2Images(cells: Cells): TagImage[] {
  const hasHeader = cells[LAST_PAGE_AT] === (cells.length - HEADER) / PAGE_SIZE - 1;
  return [0, ...(hasHeader ? [HEADER] : [])]
    .map((start) => splitCells(cells.slice(start), PAGE_SIZE))
    .filter((pages) => chipsOfSize(pages.length).length > 0)
    .map((pages) => type2ImageBySize(pages));
}

/** None for a guess, since a version would pass for proof when the file is opened again. */
export function type2VersionOf(image: TagImage): Buffer | undefined {
  const row = rowOf(image);
  return row?.family === 'type2' && !image.isGuess ? row.version : undefined;
}

export function type2HeaderLines(image: TagImage): string[] {
  const header = Buffer.alloc(HEADER);
  type2VersionOf(image)?.copy(header);
  header[LAST_PAGE_AT] = blockCountOf(image) - 1;
  return chunksOf(header, PAGE_SIZE).map(toHex);
}
