// Proxmark .eml: one block a line, in hex.
import { chunksOf, toHex } from '../../base/bytes';
import { badInput } from '../../base/errors';
import type { TagImage } from '../../tags/image';
import { contentLines, type Line } from '../text-file';
import { checkRecognisable } from './bin';
import { hexBlocks, parseCells, textOf, unknownBytesOf, type DumpContent } from './blocks';
import { familyOfImage } from './images';
import { isVicinityRecord, parseVicinityRecord, vicinityRecordOf } from './proxmark-vicinity';
import { identifyMemory } from './raw';
import { systemBlockOf } from './small-images';
import { type2HeaderLines } from './type2-images';

const RECORD_LINE_SIZE = 16;

/** Taken from most lines, so that a bad first line is the one reported. */
function usualLength(lengths: number[]): number {
  return [...lengths].sort((a, b) => a - b)[lengths.length >> 1];
}

/** Also reads a whole memory that was pasted as one line of hex. */
export function parseEml(lines: Line[]): TagImage {
  const rows = lines.map(({ text, number }) => parseCells(text, number));
  // This record is not made of whole blocks.
  if (isVicinityRecord(rows.flat().length)) return parseVicinityRecord(rows.flat());
  const blockSize = usualLength(rows.map(({ length }) => length));
  const cells = lines.flatMap(({ text, number }) => parseCells(text, number, blockSize));
  const image = identifyMemory(cells, lines.length > 1 ? blockSize : undefined);
  if (image) return image;
  throw badInput(
    `The dump has ${lines.length} line(s) of ${blockSize} bytes, which fits no supported tag. ` +
      'Lines may be missing: a Mifare Classic has 20, 64 or 256 lines of 16 bytes.',
  );
}

function linesOf(image: TagImage): string[] {
  const family = familyOfImage(image);
  if (family === 'vicinity') return chunksOf(vicinityRecordOf(image), RECORD_LINE_SIZE).map(toHex);
  return [
    ...(family === 'type2' ? type2HeaderLines(image) : []),
    ...hexBlocks(image, '00'),
    ...systemBlockOf(image),
  ];
}

export function formatEml(image: TagImage): DumpContent {
  const content = textOf(linesOf(image));
  checkRecognisable(image, 'eml', () => parseEml(contentLines(content)));
  return { content, unknown: unknownBytesOf(image) };
}
