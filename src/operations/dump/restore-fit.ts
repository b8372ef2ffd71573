// Decides whether a dump is one of the tag on the reader, and how far it can be trusted there.
import { isAllZero } from '../../base/bytes';
import { StrongLinkError } from '../../base/errors';
import { blockCountOf, knownBlock } from '../../formats/dump/blocks';
import { familyOfImage, haveSameMap, readingsOf, rowOf } from '../../formats/dump/images';
import { CHIP_BY_ID } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { familyOf, type Tag } from '../../tags/tag';
import { CC_PAGE } from '../../tags/type2';
import { contradicts, sizeDeclaredBy } from '../../tags/type2-signs';
import { vicinityChipOf } from '../../tags/vicinity';
import type { TagMap } from './identify';

export interface Fit {
  /** The reading of the file that fits. */
  image: TagImage;
  /** Whether the file shows that this block meant on its tag what it means on this one. */
  proves(block: number): boolean;
}

/** A dump may be smaller than the tag. A chip that is unknown, or was to release 1.0.0, may be of any type. */
function fitsVicinity(image: TagImage, tag: Tag, map: TagMap): boolean {
  const formerly = [image.uid, tag.uid].map((uid) => uid && vicinityChipOf(uid).formerly);
  const mayDiffer = [image.type, map.type, ...formerly].includes('unknown');
  return (image.type === map.type || mayDiffer) && blockCountOf(image) <= map.blockCount;
}

function endsWithTag(image: TagImage, map: TagMap): boolean {
  return isAllZero(image.data.subarray(map.blockCount * map.blockSize));
}

/** Tools that do not know a chip, release 1.0.0 among them, dump too few of its pages, or name a larger one. */
function isOwnDump(image: TagImage, tag: Tag, map: TagMap): boolean {
  return image.uid === tag.uid && (endsWithTag(image, map) || map.doubt !== undefined);
}

/** Whether a Type 2 dump with another map, or with none that is known, may be of another tag like this one. */
function mayBeOfItsLike(image: TagImage, map: TagMap): boolean {
  const [count, row] = [blockCountOf(image), rowOf(image)];
  if (count === map.blockCount && (!row || image.isGuess || map.doubt !== undefined)) return true;
  const declared = sizeDeclaredBy(knownBlock(image, CC_PAGE));
  // A password may hide the end of just such a chip.
  if (declared > 0 && declared === map.declared && count >= map.blockCount) return true;
  const hasItsUserPages =
    (declared > 0 && declared === map.ccSize) || (row?.family === 'type2' && row.userEnd === map.userEnd);
  const isAlike = hasItsUserPages && endsWithTag(image, map);
  if (!row) return isAlike;
  // Release 1.0.0 named only the first chip of a type, and took the others for one of those.
  const { type, name, formerly = name && type } = CHIP_BY_ID[map.id ?? row.id];
  return (
    !image.chip && formerly !== undefined && (image.type === formerly ? count < map.blockCount : isAlike)
  );
}

/** For a dump that names another chip than its tag's. The size in it may be that other chip's. */
function meansTheSame(image: TagImage, map: TagMap, page: number): boolean {
  if (image.isGuess || rowOf(image)?.roleOf(page) !== map.roleOf(page)) return false;
  return page !== CC_PAGE || [0, map.ccSize].includes(sizeDeclaredBy(knownBlock(image, page)));
}

function fitOfReading(image: TagImage, tag: Tag, map: TagMap): Fit | undefined {
  if (image.technology !== tag.technology || image.blockSize !== map.blockSize) return undefined;
  const [family, row] = [familyOfImage(image), rowOf(image)];
  if (family === 'vicinity') {
    const isSameChip = image.uid !== undefined && vicinityChipOf(image.uid) === vicinityChipOf(tag.uid);
    return fitsVicinity(image, tag, map) ? { image, proves: () => isSameChip } : undefined;
  }
  if (family !== familyOf(map.type)) return undefined;
  if (row && haveSameMap(row, map)) {
    const isMisnamed = row.family === 'type2' && contradicts(row, (page) => knownBlock(image, page));
    return { image, proves: () => !image.isGuess && !isMisnamed };
  }
  if (family !== 'type2') return undefined;
  if (isOwnDump(image, tag, map)) return { image, proves: (page) => meansTheSame(image, map, page) };
  return mayBeOfItsLike(image, map) ? { image, proves: () => false } : undefined;
}

function describe({ type, chip }: Pick<TagImage, 'type' | 'chip'>, technology: string): string {
  if (type === 'unknown') return technology;
  return chip && chip !== type ? `${type}, ${CHIP_BY_ID[chip].label}` : type;
}

export function fitOf(image: TagImage, tag: Tag, map: TagMap): Fit {
  for (const reading of readingsOf(image)) {
    const fit = fitOfReading(reading, tag, map);
    if (fit) return fit;
  }
  const message =
    `The dump (${describe(image, image.technology)}, ${blockCountOf(image)} blocks of ${image.blockSize} bytes) ` +
    `does not fit this tag (${describe({ type: map.type, chip: map.id }, tag.technology)}, ` +
    `${map.blockCount} blocks of ${map.blockSize} bytes). Nothing was written. ${map.doubt ?? ''}`;
  throw new StrongLinkError('WRONG_TAG', message.trimEnd(), { dumpType: image.type, tagType: map.type });
}
