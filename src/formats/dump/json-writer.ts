// Writes our .json: Proxmark's layout, with the format's version and the tag's exact type.
import { fromHex, hexNumber, reversed, toHex } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import type { TagImage } from '../../tags/image';
import { blockCountOf, hexBlocks, unknownBytesOf, type DumpContent, type UnknownBytes } from './blocks';
import { familyOfImage, rowOf, selectCodesOf } from './images';
import { fileTypeOf } from './json';
import { JSON_VERSION } from './json-fields';
import { systemBlockOf } from './small-images';
import { type2VersionOf } from './type2-images';

interface Heading {
  FileType: string;
  Card: Record<string, string | undefined>;
}

function hexByte(value: number | undefined): string | undefined {
  return value === undefined ? undefined : hexNumber(value);
}

function lowByteFirst(value: number): string {
  return hexNumber(value & 0xff) + hexNumber(value >> 8);
}

/** Version 5 differs only in having two bytes for the number of blocks. */
function vicinityHeading(image: TagImage): Heading {
  const count = blockCountOf(image);
  return {
    FileType: count > 0xff ? '15693 v5' : '15693 v4',
    Card: {
      uid: image.uid && toHex(reversed(fromHex(image.uid))),
      dsfid: hexByte(image.dsfid),
      afi: hexByte(image.afi),
      bytesperpage: hexNumber(image.blockSize),
      pagescount: count > 0xff ? lowByteFirst(count) : hexNumber(count),
      locks: image.locked?.map((locked) => (locked ? '01' : '00')).join(''),
    },
  };
}

function headingOf(image: TagImage): Heading {
  const [family, row, UID] = [familyOfImage(image), rowOf(image), image.uid];
  if (family === 'vicinity') return vicinityHeading(image);
  if (family === 'classic') {
    const { atqa, sak } = selectCodesOf(image);
    return { FileType: 'mfc v2', Card: { UID, ATQA: lowByteFirst(atqa), SAK: hexNumber(sak) } };
  }
  if (family === 'type2') {
    const version = type2VersionOf(image);
    return { FileType: 'mfu', Card: { UID, Version: version && toHex(version) } };
  }
  if (row && 'lockedWhen' in row) return { FileType: fileTypeOf(row), Card: { UID } };
  throw unsupported(`This tag (${image.type}) has no blocks of memory that a dump could hold.`);
}

/** Whether no tag shows these bytes: a password, a key in a trailer, or a gap in the memory. */
function isHidden(image: TagImage, { block, offset, length }: UnknownBytes): boolean {
  const role = rowOf(image)?.roleOf(block);
  return role === 'trailer' ? offset + length <= 6 || offset >= 10 : role === 'key' || role === 'reserved';
}

/** Proxmark stops at the first `??`. So where only hidden bytes are unknown, they are zeros, and listed. */
export function formatJson(image: TagImage): DumpContent {
  const runs = unknownBytesOf(image);
  const unknown = runs.every((run) => isHidden(image, run)) ? runs : [];
  const blocks = [...hexBlocks(image, unknown.length > 0 ? '00' : '??'), ...systemBlockOf(image)];
  const file = {
    Created: 'node-red-contrib-stronglink',
    StrongLink: {
      Version: JSON_VERSION,
      Type: image.type,
      Chip: image.chip,
      Guess: image.isGuess,
      Unknown: unknown.length > 0 ? unknown : undefined,
    },
    ...headingOf(image),
    blocks: Object.fromEntries(blocks.entries()),
  };
  return { content: `${JSON.stringify(file, undefined, 2)}\n`, unknown };
}
