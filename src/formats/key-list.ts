// Key lists: .keys and .dic files with one key a line, a Flipper's key cache, and Proxmark's binary key file.
import { chunksOf, toHex } from '../base/bytes';
import { badInput } from '../base/errors';
import { parseKey } from '../base/parse-bytes';
import { checkFileSize, cleanText, contentLines, decodeText, isText } from './text-file';

export interface KeyList {
  /** In their order, without duplicates. */
  keys: Buffer[];
  /** The numbers of the lines that are neither a key nor a comment. */
  badLines: number[];
}

const CLASSIC_KEY_SIZE = 6;
/** All keys A and then all keys B, of 5, 16, 18, 32 or 40 sectors. */
export const KEY_FILE_SIZES = [5, 16, 18, 32, 40].map((sectors) => 2 * sectors * CLASSIC_KEY_SIZE);

const FLIPPER_HEADING = /^(filetype|version|mifare classic type|key [ab] map)\s*:/i;
const FLIPPER_LABEL = /^key [ab] sector \d+\s*:/i;
const DASH_COMMENT = /(^|[\s,;])--.*/s;
const MOST_LINES_NAMED = 10;

/** Checked first, because an error for each line of a large file that is no key list would be slow. */
const MAY_BE_KEY = /^[\s:-]*[0-9a-f][0-9a-fx\s:-]{6,}[0-9a-f]\s*$/i;

function keyIn(text: string): Buffer | undefined {
  // A spreadsheet adds quotes and empty cells.
  const bare = text.replace(/["';,]/g, ' ').trim();
  try {
    return MAY_BE_KEY.test(bare) ? parseKey(bare, 'key') : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A key with a label after it. The first bytes of a mistyped key must not pass for a password, which a tag may
 * count as a wrong one, so only a Classic key may have a label that could be hex. No label holds a second key.
 */
function labelledKeyIn(text: string): Buffer | undefined {
  for (const end of [text.search(/[,;\t]/), text.search(/\s|--/)].filter((at) => at > 0)) {
    const [key, label] = [keyIn(text.slice(0, end)), text.slice(end)];
    if (!key || /[0-9a-f]{8}/i.test(label)) continue;
    if (key.length === CLASSIC_KEY_SIZE || /^[^\p{L}\d]*[a-fA-F]*[^\P{L}a-fA-F](?!\d)/u.test(label))
      return key;
  }
  return undefined;
}

/** A spreadsheet may have the label in an earlier column. */
function keyInLaterCell(text: string): Buffer | undefined {
  if (text.match(/[0-9a-f]{8,}/gi)?.length !== 1) return undefined;
  const cell = /[,;\t][ "']?([0-9a-f]{12})["' ]?($|[,;\t])/i.exec(text)?.[1];
  return cell === undefined ? undefined : keyIn(cell);
}

/** A key file as text. Proxmark's binary one becomes a key a line. */
export function keyFileText(bytes: Buffer): string {
  checkFileSize(bytes.length, 'key list');
  const text = cleanText(decodeText(bytes));
  // Keys can pass for UTF-16, but not for lines of it.
  const passesForText =
    isText(text) && (!KEY_FILE_SIZES.includes(bytes.length) || /[0-9a-f]{2}|[\r\n#]/i.test(text));
  if (passesForText) return text;
  if (KEY_FILE_SIZES.includes(bytes.length))
    return `${[...new Set(chunksOf(bytes, CLASSIC_KEY_SIZE).map(toHex))].join('\n')}\n`;
  // A short list with one comment in a legacy code page can look binary.
  if (readKeyList(text).keys.length > 0) return text;
  throw badInput(
    `The file is binary, and its ${bytes.length} bytes are not the size of a Proxmark key file ` +
      `(${KEY_FILE_SIZES.join(', ')}).`,
  );
}

export function readKeyList(input: string | Buffer): KeyList {
  checkFileSize(input.length, 'key list');
  const keys = new Map<string, Buffer>();
  const badLines: number[] = [];
  for (const line of contentLines(typeof input === 'string' ? cleanText(input) : keyFileText(input))) {
    const text = line.text.replace(DASH_COMMENT, '').replace(FLIPPER_LABEL, '');
    if (/^["';,\s]*$/.test(text) || FLIPPER_HEADING.test(text)) continue;
    const key = labelledKeyIn(text) ?? keyIn(text) ?? keyInLaterCell(text);
    if (key) keys.set(toHex(key), key);
    else badLines.push(line.number);
  }
  return { keys: [...keys.values()], badLines };
}

export function listOfLines(lines: number[]): string {
  return lines.slice(0, MOST_LINES_NAMED).join(', ') + (lines.length > MOST_LINES_NAMED ? ', …' : '');
}

/** Never repeats a line, which may be nearly a key. */
export function describeBadLines(lines: number[]): string {
  const [noun, verb] = lines.length === 1 ? ['Line', 'is not a key'] : ['Lines', 'are not keys'];
  return (
    `${noun} ${listOfLines(lines)} of the key list ${verb}. Put one key on a line, as 12 hex digits ` +
    '(8, 16 or 32 for a tag other than Mifare Classic), and start comments with #.'
  );
}

/** For a caller that can stop and have the list put right: a bad line is an error. */
export function parseKeyList(input: string | Buffer): Buffer[] {
  const { keys, badLines } = readKeyList(input);
  if (badLines.length > 0) throw badInput(describeBadLines(badLines), { line: badLines[0] });
  return keys;
}
