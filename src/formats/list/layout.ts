// Finds the header among a file's first rows, or makes out the columns of a file that has none.
import { range } from '../../base/bytes';
import { badInput } from '../../base/errors';
import type { Row } from '../csv/read';
import { unguarded } from '../csv/write';
import type { IdFormat } from '../tag-id';
import { isRuleLike, meaningOf, type Column, type Role } from './columns';
import { looksLikeDate } from './dates';
import { isYesOrNo } from './entry';
import { looksLikeUid } from './uid';

export interface Layout {
  columns: Column[];
  header?: Row;
  /** The rows below the title and the header. */
  body: Row[];
}

export const MOST_ROWS_ABOVE = 50;
const MOST_COLUMNS = 256;
const ADD_HEADER = 'Add a header row, such as uid,name,enabled,groups,validFrom,validUntil,hours.';
const HOURS_LIKE =
  /\d:\d\d ?([ap]m)? ?[-–]|^(mon|tue|wed|thu|fri|sat|sun|mo|sa)( ?[-–] ?\w{2,3}\b| \d|$)|^week(day|end)s/i;

/** As a spreadsheet names it. */
function letterOf(index: number): string {
  return (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

export function cellAt({ cells }: Row, index: number): string {
  return unguarded(cells[index] ?? '').trim();
}

function hasUid({ cells }: Row, format: IdFormat): boolean {
  return cells.slice(0, MOST_COLUMNS).some((cell) => looksLikeUid(cell, format));
}

function weightAsHeader({ cells }: Row): number {
  const meanings = cells.slice(0, MOST_COLUMNS).map((cell) => meaningOf(cell.trim()));
  return meanings.reduce((sum, meaning) => sum + (meaning ? (meaning.isSure ? 2 : 1) : 0), 0);
}

/** The row with the most known titles. It stands above the UIDs, though a title may hold a number like one. */
function headerIn(rows: Row[], format: IdFormat): Row | undefined {
  const top = rows.slice(0, MOST_ROWS_ABOVE);
  const firstUid = top.findIndex((row) => hasUid(row, format));
  const weights = top.map((row, at) => {
    const weight = hasUid(row, format) ? 0 : weightAsHeader(row);
    return firstUid >= 0 && at > firstUid && weight < 3 ? 0 : weight;
  });
  const best = Math.max(0, ...weights);
  const above = firstUid < 0 ? -1 : weights.slice(0, firstUid).lastIndexOf(best);
  return best > 0 ? top[above < 0 ? weights.indexOf(best) : above] : undefined;
}

/** For choosing the separator. */
export function rateRows(rows: Row[], format: IdFormat): number {
  const header = headerIn(rows, format);
  return (header ? weightAsHeader(header) : 0) + rows.filter((row) => hasUid(row, format)).length;
}

function uidColumnAmong(indexes: number[], body: Row[], format: IdFormat): number | undefined {
  const sample = body.slice(0, MOST_ROWS_ABOVE);
  const counts = indexes.map((at) => sample.filter((row) => looksLikeUid(cellAt(row, at), format)).length);
  const most = Math.max(0, ...counts);
  return most > 0 ? indexes[counts.indexOf(most)] : undefined;
}

function titledColumns(header: Row, body: Row[], format: IdFormat): Column[] {
  const titles = header.cells.slice(0, MOST_COLUMNS).map((_cell, at) => cellAt(header, at));
  const meanings = titles.map(meaningOf);
  const all = range(0, titles.length);
  const candidates = (role: Role): number[] => {
    const fitting = all.filter((at) => meanings[at]?.role === role);
    return fitting.some((at) => meanings[at]?.isSure)
      ? fitting.filter((at) => meanings[at]?.isSure)
      : fitting;
  };
  const named = candidates('uid');
  const unnamed = named.some((at) => meanings[at]?.isSure) ? [] : all.filter((at) => !meanings[at]);
  const uidAt = uidColumnAmong(named, body, format) ?? uidColumnAmong(unnamed, body, format) ?? named.at(0);
  if (uidAt === undefined) throw badInput(`The header in row ${header.number} has no column named uid.`);

  return titles.map((title, at): Column => {
    const role = meanings[at]?.role;
    if (at === uidAt) return { role: 'uid', title };
    const [first, second] = role && role !== 'uid' ? candidates(role) : [];
    if (role && at === first) return { role, title };
    if (at === second && role !== 'name' && role !== 'data')
      throw badInput(`The columns "${titles[first]}" and "${title}" both give ${role}. Rename one of them.`);
    if (!role && isRuleLike(title)) {
      throw badInput(
        `The column "${title}" looks like a rule, but is none that a list knows. Name it enabled, validFrom, validUntil or hours; or "data.${title}" if it is no rule.`,
      );
    }
    const isTaken = title === '' || titles.indexOf(title) < at;
    return { role: 'other', title: isTaken ? `${title || 'column'} ${letterOf(at)}` : title };
  });
}

/** One cell that looks like a rule makes a rule of its column, so that the others cannot pass as data. */
function guessedColumns(body: Row[], uidAt: number): Column[] {
  const width = Math.min(
    MOST_COLUMNS,
    body.reduce((most, { cells }) => Math.max(most, cells.length), 0),
  );
  const roles = range(0, width).map((at): Role => {
    const cells = body.map((row) => cellAt(row, at)).filter((cell) => cell !== '');
    // Someone may be called Sun or No.
    const holds = (test: (cell: string) => boolean): boolean =>
      cells.filter(test).length > (Math.abs(at - uidAt) === 1 ? cells.length / 2 : 0);
    if (at === uidAt) return 'uid';
    if (holds(looksLikeDate)) return 'validUntil';
    if (holds((cell) => HOURS_LIKE.test(cell))) return 'hours';
    // A column of numbers, such as those of the rows, may well hold a 1.
    const isCounting = cells.some((cell) => /^([2-9]|\d\d+)$/.test(cell));
    return holds(isYesOrNo) && !isCounting ? 'enabled' : 'other';
  });
  const count = (role: Role): number => roles.filter((each) => each === role).length;
  // In the order of an export, a column's place tells what its cells cannot.
  const isInOrder = uidAt === 0 && roles[1] === 'other' && roles[2] === 'enabled' && width >= 6;
  if (count('validUntil') === 2 || (isInOrder && roles[4] === 'validUntil'))
    roles[roles.indexOf('validUntil')] = 'validFrom';
  else if (count('validUntil') > 0 && !(isInOrder && roles[5] === 'validUntil'))
    throw badInput(
      `The file has no header to say whether its dates are validFrom or validUntil. ${ADD_HEADER}`,
    );
  if (count('enabled') > 1 || count('hours') > 1 || count('validUntil') > 1)
    throw badInput(`The file has no header to say what its columns mean. ${ADD_HEADER}`);
  if (roles[2] === 'enabled' && roles[3] === 'other' && uidAt === 0) roles[3] = 'groups';
  const nameAt = [uidAt + 1, uidAt - 1].find((at) => roles[at] === 'other');
  if (nameAt !== undefined) roles[nameAt] = 'name';
  return roles.map((role, at) => ({ role, title: role === 'other' ? `column ${letterOf(at)}` : role }));
}

export function layoutOf(rows: Row[], format: IdFormat): Layout {
  const header = headerIn(rows, format);
  if (header) {
    const body = rows.slice(rows.indexOf(header) + 1);
    return { header, body, columns: titledColumns(header, body, format) };
  }
  const uidAt = uidColumnAmong(range(0, MOST_COLUMNS), rows, format) ?? 0;
  const isTitle = (row: Row): boolean => row.cells.filter((cell) => /\S/.test(cell)).length === 1;
  const first = rows.findIndex((row) => !isTitle(row) || hasUid(row, format));
  const body = rows.slice(Math.max(0, first));
  return { body, columns: guessedColumns(body, uidAt) };
}
