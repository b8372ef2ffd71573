// Dates as people and spreadsheets write them.
import { badInput } from '../../base/errors';
import { describeValue } from '../../base/parse-values';

/** How to read 01/02/2027. */
export type DateOrder = 'day-first' | 'month-first';

type Day = [year: number, month: number, day: number];

const LONGEST = 60;
/** Smaller numbers are no milliseconds since 1970, but seconds or a spreadsheet's count of days. */
const FIRST_TIMESTAMP = 1e11;
const MONTHS = 'january february march april may june july august september october november december';
const TIME = /(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(am|pm)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$/;
const DOTTED = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)$/;
const SLASHED = /^(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,})\.?,?[- ](\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/;

function tidy(text: string): string {
  return text.length > LONGEST ? '' : text.trim().toLowerCase().replace(/\s+/g, ' ');
}

/** 99 could be long past or far ahead, so it is no year. */
function yearOf(digits: string): number {
  return digits.length === 4 ? Number(digits) : Number(digits) < 70 ? 2000 + Number(digits) : NaN;
}

function monthOf(name: string): number {
  return MONTHS.split(' ').findIndex((month) => month.startsWith(name)) + 1;
}

function exists([year, month, day]: Day): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1900 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** The days that a text can mean. Where there are two, the one with the day first leads. */
function daysIn(text: string): Day[] {
  let match: RegExpExecArray | null;
  if ((match = YEAR_FIRST.exec(text))) return [[+match[1], +match[2], +match[3]]];
  if ((match = DOTTED.exec(text))) return [[yearOf(match[3]), +match[2], +match[1]]];
  if ((match = DAY_THEN_NAME.exec(text))) return [[yearOf(match[3]), monthOf(match[2]), +match[1]]];
  if ((match = NAME_THEN_DAY.exec(text))) return [[+match[3], monthOf(match[1]), +match[2]]];
  if (!(match = SLASHED.exec(text))) return [];
  const [year, first, second] = [yearOf(match[3]), +match[1], +match[2]];
  const dayFirst: Day = [year, second, first];
  return first === second ? [dayFirst] : [dayFirst, [year, first, second]];
}

export function looksLikeDate(text: string): boolean {
  return daysIn(tidy(text).replace(TIME, '')).length > 0;
}

/** The orders in which a date with slashes or hyphens can be read. None for any other text. */
export function ordersOf(text: string): DateOrder[] {
  const days = /^\s*\d\d?[-/]/.test(text) ? daysIn(tidy(text).replace(TIME, '')) : [];
  const orders: DateOrder[] = ['day-first', 'month-first'];
  return days.length === 2 ? orders.filter((_order, at) => exists(days[at])) : [];
}

/** 24-hour time from a clock with am and pm. NaN for an hour that it does not have. */
export function hourOf(hour: number, half: string | undefined): number {
  if (half === undefined) return hour;
  return hour >= 1 && hour <= 12 ? (hour % 12) + (half === 'pm' ? 12 : 0) : NaN;
}

function twoDigits(number: number | string): string {
  return String(number).padStart(2, '0');
}

function instantOf(time: number): string | undefined {
  const year = new Date(time).getUTCFullYear();
  return year >= 1900 && year <= 9999 ? `${new Date(time).toISOString().slice(0, 19)}Z` : undefined;
}

function withTime(day: string, [, hours, minutes, seconds, half, zone]: RegExpExecArray): string | undefined {
  const hour = hourOf(Number(hours), half);
  if (!(hour < 24 && Number(minutes) < 60 && Number(seconds ?? 0) < 60)) return undefined;
  const local = `${day}T${twoDigits(hour)}:${minutes}${seconds ? `:${seconds}` : ''}`;
  if (!zone) return local;
  const offset = /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z';
  return instantOf(Date.parse(local + offset));
}

function fromText(given: string, name: string, order: DateOrder | undefined): string | undefined {
  const text = tidy(given);
  const time = TIME.exec(text);
  const days = daysIn(time ? text.slice(0, time.index) : text)
    .filter(exists)
    .map((day) => day.map(twoDigits).join('-'));
  if (days.length === 2 && !order)
    throw badInput(`${name} ${text} is ambiguous: it could be ${days.join(' or ')}. Write it in that form.`);
  const day = days.at(order === 'month-first' ? -1 : 0);
  return day && time ? withTime(day, time) : day;
}

/** Gives a day (2027-01-31), a time in the list's zone (2027-01-31T18:00), or an instant, which ends in Z. */
export function parseDate(value: unknown, name: string, order?: DateOrder): string {
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const isInstant = isDate || (typeof value === 'number' && value >= FIRST_TIMESTAMP);
  const date = isInstant
    ? instantOf(Number(value))
    : typeof value === 'string' && fromText(value, name, order);
  if (date) return date;
  const shown =
    typeof value === 'string' && tidy(value) ? JSON.stringify(value.trim()) : describeValue(value);
  const hint = /^"?\d{5}\b/.test(shown) ? " It looks like a spreadsheet's count of days." : '';
  throw badInput(`${name} is not a date: ${shown}.${hint} Write it like 2027-01-31 or 2027-01-31 18:00.`);
}
