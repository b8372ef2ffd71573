// CSV that a spreadsheet opens as it was meant.
import Papa from 'papaparse';
import { formatId } from '../tag-id';

export type Cell = string | number | boolean | null | undefined;

// Where a formula could begin: at the start of a cell, or after a semicolon for a spreadsheet that splits there.
const FORMULA = /(^|;)(?='*(?:[ \n]*[=+\-@]|[\t\r]))/g;
const GUARDED_FORMULA = /(^|;)'(?='*(?:[ \n]*[=+\-@]|[\t\r]))/g;

/** With colons, since a spreadsheet takes 04512345678901 and 451234E5 for numbers. */
export function uidCell(uid: string): string {
  return formatId(uid, 'colons');
}

/** Puts an apostrophe before whatever a spreadsheet would take for a formula. */
export function guarded(cell: string): string {
  return cell.replace(FORMULA, "$1'");
}

export function unguarded(cell: string): string {
  return cell.includes("'") ? cell.replace(GUARDED_FORMULA, '$1') : cell;
}

/** One row without a line break, from cells that are guarded already or came from the same file. */
export function joinCells(cells: readonly Cell[], separator: string): string {
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[,;\t]/.test(cell);
  return Papa.unparse([cells], { delimiter: separator, quotes });
}

/** One row, without a line break. Text is never taken for a formula; a number stays a number. */
export function csvLine(cells: readonly Cell[], separator = ','): string {
  return joinCells(
    cells.map((cell) => (typeof cell === 'string' ? guarded(cell) : cell)),
    separator,
  );
}

/** A whole file, from its lines. Excel needs the byte-order mark to see that it is UTF-8. */
export function csvFile(lines: readonly string[]): string {
  return `\uFEFF${lines.join('\r\n')}\r\n`;
}
