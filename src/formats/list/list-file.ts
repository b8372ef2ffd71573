// Importing and exporting a list, in either format.
import { badInput } from '../../base/errors';
import { inSlices } from '../../base/in-slices';
import { isJsonBuffer, parseBytes } from '../../base/parse-bytes';
import { describeValue, isPlainObject, parseJson } from '../../base/parse-values';
import { decodeSheet, type Charset } from '../csv/charset';
import { csvFile, csvLine, joinCells } from '../csv/write';
import type { IdFormat } from '../tag-id';
import { cleanText } from '../text-file';
import { ColumnWriter } from './columns';
import type { Entry } from './entry';
import { readJsonList, writeJsonList } from './json';
import { checkImportSize, MAX_EXPORT_SIZE, type ListFormat } from './limits';
import type { Reading } from './reading';
import { readSheet } from './sheet';

export const USUAL_COLUMNS = [
  'uid',
  'name',
  'enabled',
  'groups',
  'validFrom',
  'validUntil',
  'hours',
] as const;

function checkIsText(text: string): string {
  if (!text.includes('\0')) return text;
  throw badInput('The file is not text. If it is a workbook, such as .xlsx or .ods, save it as CSV.');
}

export function decodeList(bytes: Buffer): { text: string; charset: Charset } {
  const { text, charset } = decodeSheet(bytes);
  return { text: checkIsText(text), charset };
}

function textOf(data: unknown): string | undefined {
  if (typeof data === 'string') {
    checkImportSize(data.length, data);
    checkImportSize(Buffer.byteLength(data), data);
    return checkIsText(cleanText(data));
  }
  if (isJsonBuffer(data)) checkImportSize(data.data.length, Buffer.from(data.data.slice(0, 100) as number[]));
  else if (ArrayBuffer.isView(data))
    checkImportSize(data.byteLength, Buffer.from(data.buffer, data.byteOffset, data.byteLength));
  else return undefined;
  return decodeList(parseBytes(data, 'data', 'buffer', MAX_EXPORT_SIZE)).text;
}

/** CSV or JSON, as text or bytes; or JSON that has been parsed. */
export async function readList(data: unknown, idFormat: IdFormat = 'hex'): Promise<Reading> {
  const text = textOf(data);
  if (text === undefined) {
    if (Array.isArray(data) || isPlainObject(data)) return readJsonList(data, idFormat);
    throw badInput(`data must be CSV or JSON, as text or a Buffer; not ${describeValue(data)}.`);
  }
  if (!/\S/.test(text)) throw badInput('The file is empty.');
  const isJson = /^\s*(\{|\[\s*([[{"\]\d]|$))/.test(text);
  return isJson
    ? readJsonList(parseJson(text, 'data'), idFormat)
    : (await readSheet(text, { idFormat })).reading;
}

async function writeCsvList(entries: readonly Entry[]): Promise<string> {
  const writer = new ColumnWriter(USUAL_COLUMNS.map((role) => ({ role, title: role })));
  await inSlices(entries, (entry) => writer.makeRoomFor(entry));
  const lines = [csvLine(writer.columns.map(({ title }) => title))];
  await inSlices(entries, (entry) => {
    lines.push(
      joinCells(
        writer.columns.map((column) => writer.cellOf(column, entry)),
        ',',
      ),
    );
  });
  return csvFile(lines);
}

/** Gives no file that could not be imported again. */
export async function writeList(entries: readonly Entry[], format: ListFormat): Promise<string> {
  const text = await (format === 'json' ? writeJsonList : writeCsvList)(entries);
  if (Buffer.byteLength(text) <= MAX_EXPORT_SIZE) return text;
  const cure = format === 'json' ? 'Export it as CSV.' : 'Keep less in data.';
  throw badInput(`The export would be too large to import again: the limit is 60 MB. ${cure}`);
}
