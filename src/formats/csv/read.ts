// The rows of a CSV file, with their places in it.
import Papa from 'papaparse';
import { badInput } from '../../base/errors';
import { isPauseDue, pause } from '../../base/in-slices';

export interface Row {
  /** As a spreadsheet shows it: empty rows count, and a line break within a cell does not. */
  number: number;
  cells: string[];
  /** Offsets in the table's text. The row's own line break is included. */
  start: number;
  end: number;
}

export interface Table {
  /** With every line break as \n. */
  text: string;
  lineBreak: string;
  separator: string;
  /** Without the empty ones. */
  rows: Row[];
}

export interface TableOptions {
  /** How well the first rows fit what is expected. The separator that gives the best is taken. */
  rate(rows: Row[]): number;
  /** Is told the number of rows so far, and may throw. */
  checkCount(count: number): void;
}

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 65536;
const SAMPLE_ROWS = 60;
const SLICE_ROWS = 1000;
/** Excel's way to name the separator. It does not show this line. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;

interface Slice {
  rows: Row[];
  count: number;
  end: number;
  /** The row in which a quotation mark is astray. What follows it cannot be split with certainty. */
  brokenRow?: number;
}

function readSlice(text: string, delimiter: string, from: number, rowsBefore: number, most: number): Slice {
  const slice: Slice = { rows: [], count: 0, end: from };
  Papa.parse<string[]>(text.slice(from), {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data: cells, errors, meta }, parser) {
      const row = { number: rowsBefore + ++slice.count, cells, start: slice.end, end: from + meta.cursor };
      slice.end = row.end;
      if (errors.length > 0) slice.brokenRow = row.number;
      else if (cells.some((cell) => /\S/.test(cell))) slice.rows.push(row);
      if (errors.length > 0 || slice.count >= most) parser.abort();
    },
  });
  return slice;
}

function separatorOf(text: string, options: TableOptions): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const ratings = SEPARATORS.map((each) => options.rate(readSlice(sample, each, 0, 0, SAMPLE_ROWS).rows));
  return SEPARATORS[ratings.indexOf(Math.max(...ratings))];
}

function emptyLinesAt(text: string, offset: number): number {
  let end = offset;
  while (text[end] === '\n') end++;
  return end - offset;
}

export async function readTable(given: string, options: TableOptions): Promise<Table> {
  const lineBreak = /\r\n|\r|\n/.exec(given)?.[0] ?? '\n';
  const text = given.replace(/\r\n?/g, '\n');
  if (text.length > SAMPLE_LENGTH) await pause();
  const named = SEPARATOR_LINE.exec(text);
  const separator = named?.[1] ?? separatorOf(text.trimStart(), options);
  const rows: Row[] = [];
  for (let offset = named?.[0].length ?? 0, count = 0; offset < text.length;) {
    if (count > 0 && isPauseDue()) await pause();
    const empty = emptyLinesAt(text, offset);
    const slice = readSlice(text, separator, offset + empty, count + empty, SLICE_ROWS);
    if (slice.brokenRow !== undefined) {
      throw badInput(
        `Row ${slice.brokenRow} has a quotation mark that is not closed at the end of its cell, so the file is damaged or cut off.`,
        { row: slice.brokenRow },
      );
    }
    rows.push(...slice.rows);
    options.checkCount(rows.length);
    count += empty + slice.count;
    offset = slice.end;
  }
  return { text, lineBreak, separator, rows };
}
