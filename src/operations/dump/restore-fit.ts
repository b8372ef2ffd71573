// Decides whether a dump is one of the tag on the reader, and how far it can be trusted there.
import { isAllZero } from '../../base/bytes';
import { StrongLinkError } from '../../base/errors';
import { blockCountOf } from '../../formats/dump/blocks';
import { familyOfImage, haveSameMap, readingsOf, rowOf } from '../../formats/dump/images';
import { CHIP_BY_ID } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { familyOf, type Tag } from '../../tags/tag';
import { FIRST_USER_PAGE } from '../../tags/type2';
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

/** Tools that do not know a chip, release 1.0.0 among them, dump too few of its pages, or name a larger one. */
function isOwnDump(image: TagImage, tag: Tag, map: TagMap): boolean {
  const endsWithTag = isAllZero(image.data.subarray(map.blockCount * map.blockSize));
  return image.uid === tag.uid && (endsWithTag || map.doubt !== undefined);
}

/** Whether the user pages of a Type 2 tag with another map, or with none that is known, belong on this one. */
function hasPlaceForData(image: TagImage, map: TagMap): boolean {
  const count = blockCountOf(image);
  if ((map.doubt !== undefined || image.isGuess) && count === map.blockCount) return true;
  // A protected tag is dumped with the pages that it declares.
  if (!rowOf(image)) return [map.blockCount, FIRST_USER_PAGE + 2 * (map.ccSize ?? 0)].includes(count);
  // Any chip of a type may have been dumped as the first, and smallest, of that type.
  return (
    !image.chip &&
    count < map.blockCount &&
    [map.type, map.id && CHIP_BY_ID[map.id].formerly].includes(image.type)
  );
}

function fitOfReading(image: TagImage, tag: Tag, map: TagMap): Fit | undefined {
  if (image.technology !== tag.technology || image.blockSize !== map.blockSize) return undefined;
  const [family, row] = [familyOfImage(image), rowOf(image)];
  const proven = { image, proves: () => !image.isGuess };
  if (family === 'vicinity') return fitsVicinity(image, tag, map) ? proven : undefined;
  if (family !== familyOf(map.type)) return undefined;
  if (row && haveSameMap(row, map)) return proven;
  if (family !== 'type2') return undefined;
  if (isOwnDump(image, tag, map))
    return { image, proves: (block) => !image.isGuess && row?.roleOf(block) === map.roleOf(block) };
  return hasPlaceForData(image, map) ? { image, proves: () => false } : undefined;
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
