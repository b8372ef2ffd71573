// Weekly hours, such as "Mon-Fri 08:00-18:00; Sat 22:00-02:00".
import { range } from '../../base/bytes';
import { badInput, messageOf } from '../../base/errors';
import { describeValue } from '../../base/parse-values';
import { hourOf } from './dates';

export const MINUTES_A_DAY = 1440;

/** Minutes from the midnight that begins `day`, which is 0 for Monday. `end` is not included, and may be on the next day. */
export interface Span {
  day: number;
  start: number;
  end: number;
}

type Times = [start: number, end: number];

interface Rule {
  days: number[];
  times: Times[];
}

const LONGEST = 500;
const EVERY_DAY = range(0, 7);
const DAY_NAMES = [
  'monday montag 周一',
  'tuesday dienstag 周二',
  'wednesday mittwoch 周三',
  'thursday donnerstag 周四',
  'friday freitag 周五',
  'saturday samstag 周六',
  'sunday sonntag 周日',
].map((names) => names.split(' '));
const DAY_SETS: [RegExp, number[]][] = [
  [/^(daily|always|täglich|immer|每天)$/, EVERY_DAY],
  [/^weekdays?$/, range(0, 5)],
  [/^(weekends?|wochenende)$/, [5, 6]],
];
const CLOCK = String.raw`(\d\d?)(?:[:.](\d\d))? ?(am|pm)?`;
const TOKEN = new RegExp(String.raw`${CLOCK}-${CLOCK}|(\p{L}+)\.?(?:-(\p{L}+)\.?)?:?|[ ,&/、]+|(.)`, 'gu');

function dayOf(word: string): number {
  const day = DAY_NAMES.findIndex((names) => names.some((name) => word.length > 1 && name.startsWith(word)));
  if (day < 0) throw badInput(`"${word}" is not a day`);
  return day;
}

function daysOf(first: string, last: string | undefined): number[] {
  const set = last === undefined && DAY_SETS.find(([name]) => name.test(first));
  if (set) return set[1];
  const [from, to] = [dayOf(first), dayOf(last ?? first)];
  return range(from, ((to - from + 7) % 7) + 1).map((day) => day % 7);
}

function minuteOf(hour: string, minutes = '0', half?: string): number {
  return Number(minutes) < 60 ? hourOf(Number(hour), half) * 60 + Number(minutes) : NaN;
}

function timesOf([text, hour, minutes, half, endHour, endMinutes, endHalf]: string[]): Times {
  const [start, end] = [minuteOf(hour, minutes, half), minuteOf(endHour, endMinutes, endHalf)];
  if (!(start < MINUTES_A_DAY && end <= MINUTES_A_DAY)) throw badInput(`${text} is not a time of day`);
  if (start === end) throw badInput(`${text} could be no time or the whole day`);
  // "9-5" is far more likely a working day than twenty hours.
  const mayMeanPm = !half && end < start && Number(hour) <= 12 && endHour.length === 1;
  if (mayMeanPm || !half !== !endHalf) throw badInput(`${text} leaves open which time is am and which pm`);
  return [start, end < start ? end + MINUTES_A_DAY : end];
}

/** Days and then their times, any number of times over; or the times first, once. */
function rulesIn(part: string): Rule[] {
  const rules: Rule[] = [{ days: [], times: [] }];
  const isTimeFirst = /^ ?\d/.test(part);
  for (const token of part.matchAll(TOKEN)) {
    const [first, last, stray] = token.slice(7) as (string | undefined)[];
    const { days, times } = rules[rules.length - 1];
    if (stray) throw badInput(`"${part.slice(token.index).trim()}" is neither days nor a span of time`);
    if (first && times.length > 0 && !isTimeFirst) rules.push({ days: daysOf(first, last), times: [] });
    else if (first) days.push(...daysOf(first, last));
    else if (token[1] && isTimeFirst && days.length > 0) throw badInput('the days must come first');
    else if (token[1]) times.push(timesOf(token));
  }
  if (rules.length > 1 && rules.at(-1)?.times.length === 0) throw badInput('the last days have no times');
  return rules.filter(({ days, times }) => days.length + times.length > 0);
}

function spansIn(text: string): Span[] {
  const rules = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\S\n]+/g, ' ')
    .replace(/(?<=\d) ?uhr\b|(?<=day|tag)s\b/g, '')
    .replace(/ ?[-‐–—−~至到] ?| (to|bis) /g, '-')
    .replace(/24\/7|every ?day/g, 'daily')
    .split(/[;\n]/)
    .flatMap(rulesIn);
  if (rules.length === 0) throw badInput('it names no day and no time');
  // In "Mon; Wed 08:00-12:00; 13:00-17:00", reading each part alone would give more than was meant.
  const dayless = rules.filter(({ days }) => days.length === 0).length;
  if (dayless > 0 && dayless < rules.length) throw badInput('some times have no days');
  if (rules.some(({ times }, at) => times.length === 0 && rules[at + 1]?.times.length))
    throw badInput('some days have no times; for whole days write 00:00-24:00');
  return rules.flatMap(({ days, times }) =>
    (days.length > 0 ? days : EVERY_DAY).flatMap((day) =>
      (times.length > 0 ? times : [[0, MINUTES_A_DAY]]).map(([start, end]) => ({ day, start, end })),
    ),
  );
}

export function parseHours(value: unknown, name: string): Span[] {
  try {
    if (typeof value === 'string' && value.length <= LONGEST) return spansIn(value);
    throw badInput(`it is ${describeValue(value)}`);
  } catch (error) {
    const example = 'Mon-Fri 08:00-18:00; Sat 22:00-02:00';
    throw badInput(`${name} cannot be read: ${messageOf(error)}. Write it like ${example}.`);
  }
}
