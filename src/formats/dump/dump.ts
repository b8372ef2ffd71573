// Dump files: tells the formats apart, and hands over to the right one.
import { badInput, messageOf } from '../../base/errors';
import { isJsonBuffer, parseBytes } from '../../base/parse-bytes';
import { describeValue, isPlainObject } from '../../base/parse-values';
import type { TagImage } from '../../tags/image';
import {
  checkFileSize,
  cleanText,
  contentLines,
  decodeText,
  isText,
  MAX_FILE_SIZE,
  splitLines,
} from '../text-file';
import { formatBin, parseBin, parseTextMemory } from './bin';
import { badDump, type DumpContent } from './blocks';
import { formatEml, parseEml } from './eml';
import { parseJsonDump } from './json';
import { formatJson } from './json-writer';
import { formatMct, parseMct, SECTOR_HEADING } from './mct';
import { parseNfc } from './nfc';
import { formatNfc } from './nfc-writer';
import { notADump, refuseOtherText } from './other-files';

export type { UnknownBytes } from './blocks';

export const DUMP_FORMATS = ['json', 'bin', 'eml', 'mct', 'nfc'] as const;
export type DumpFormat = (typeof DUMP_FORMATS)[number];

export interface DumpFile extends DumpContent {
  /** Without the dot. */
  extension: string;
}

const WRITERS: Record<DumpFormat, (image: TagImage) => DumpContent> = {
  json: formatJson,
  bin: formatBin,
  eml: formatEml,
  mct: formatMct,
  nfc: formatNfc,
};

/** Keeps the lines' numbers. */
function withoutCommentLines(text: string): string {
  return splitLines(text)
    .map((line) => (/^\s*(#|\/\/|```)/.test(line) ? '' : line.replaceAll('\xA0', ' ')))
    .join('\n');
}

/** The parser's own message is not passed on, since it quotes the file. */
function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text) as unknown;
  } catch (error) {
    const position = / at position (\d+)/.exec(messageOf(error))?.[1];
    if (!position) throw badInput('The dump starts like JSON but is not valid JSON. It may be cut short.');
    throw badDump(splitLines(text.slice(0, Number(position))).length, 'is not valid JSON');
  }
}

/** `otherwise` may know what to make of a text that is in none of the formats. */
function parseText(text: string, otherwise?: () => TagImage | undefined): TagImage {
  const lines = contentLines(text);
  if (lines.length === 0) throw badInput('The dump is empty.');
  refuseOtherText(lines);
  if (/^(\{|\[\s*($|[\d{\]]))/.test(lines[0].text))
    return parseDump(parseJsonText(withoutCommentLines(text)));
  if (lines.some((line) => /^filetype\s*:/i.test(line.text))) return parseNfc(lines);
  if (lines.some((line) => SECTOR_HEADING.test(line.text))) return parseMct(lines);
  if (lines.some((line) => !/[^0-9a-fx\s:?-]/i.test(line.text))) return parseEml(lines);
  const image = otherwise?.();
  if (image) return image;
  const line = lines[0].number;
  throw badInput(
    `Line ${line} of the file starts none of the formats ${DUMP_FORMATS.join(', ')}: it is no dump.`,
    { line },
  );
}

function parseString(input: string): TagImage {
  checkFileSize(input.length, 'dump');
  const text = cleanText(input);
  if (isText(text)) return parseText(text);
  throw badInput(
    'The dump is a binary file that was read as text, which damages it. ' +
      'Set the output of the Read File node to "a single Buffer object".',
  );
}

/** Takes a file as a Buffer (also one that went through JSON), a byte array, a string or parsed JSON. */
export function parseDump(input: unknown): TagImage {
  if (typeof input === 'string') return parseString(input);
  const items = isJsonBuffer(input) ? input.data : input;
  if (isPlainObject(items)) return parseJsonDump(items);
  if (!Array.isArray(items) && !ArrayBuffer.isView(items)) {
    throw badInput(`The dump must be the content of a file, not ${describeValue(input)}.`);
  }
  if (Array.isArray(items) && isPlainObject(items[0])) throw notADump('a JSON list, such as a flow', 'other');
  checkFileSize(Array.isArray(items) ? items.length : items.byteLength, 'dump');
  const bytes = parseBytes(items, 'data', 'hex', MAX_FILE_SIZE);
  const text = cleanText(decodeText(bytes));
  return isText(text) ? parseText(text, () => parseTextMemory(bytes)) : parseBin(bytes);
}

export function formatDump(image: TagImage, format: DumpFormat): DumpFile {
  return { ...WRITERS[format](image), extension: format };
}
