// An entry of a tag list, and its fields as users give them.
import { badInput } from '../../base/errors';
import { describeValue, isMissing, isPlainObject, parseJson, type Parser } from '../../base/parse-values';
import { RecentMap } from '../../base/recent-map';
import { parseDate, type DateOrder } from './dates';
import { parseHours, type Span } from './hours';

export interface Entry {
  uid: string;
  name: string;
  enabled: boolean;
  groups: string[];
  validFrom?: string;
  validUntil?: string;
  hours?: string;
  data: Record<string, unknown>;
}

/** A field that is absent stays as it is, and an empty one is cleared. */
export type Fields = Partial<Omit<Entry, 'uid'>>;

export const FIELD_NAMES = ['name', 'enabled', 'groups', 'validFrom', 'validUntil', 'hours', 'data'] as const;
export type FieldName = (typeof FIELD_NAMES)[number];

const LONGEST_NAME = 500;
const LONGEST_DATA = 65536;
const TICK = /^[x✓✔☑√]$/i;
const YES = /^(yes|y|true|1|on|enabled|active|ja|j|wahr|aktiv|oui|vrai|s[ií]|verdadero|是)$/i;
const NO = /^(no|n|false|0|off|disabled|inactive|nein|falsch|inaktiv|non|faux|falso|否)$/i;

/** What no CSV file gives back, such as the padding of a name that was read from a tag. A zero would spoil the whole file. */
export const NOT_IN_A_CELL = /[\0\uFEFF\u200B\p{Cs}]/gu;

export function isTick(text: string): boolean {
  return TICK.test(text);
}

export function isYesOrNo(text: string): boolean {
  return TICK.test(text) || YES.test(text) || NO.test(text);
}

export const parseYesOrNo: Parser<boolean> = (value, name) => {
  const word = ['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim() : '';
  if (isYesOrNo(word)) return !NO.test(word);
  throw badInput(`${name} must be yes or no, not ${describeValue(value)}.`);
};

export const parseName: Parser<string> = (value, name) => {
  const text = typeof value === 'number' ? String(value) : value;
  if (typeof text === 'string' && text.length <= LONGEST_NAME)
    return text.replace(NOT_IN_A_CELL, '').replace(/\r\n?/g, '\n').trim();
  throw badInput(
    `${name} must be a text of at most ${LONGEST_NAME} characters, not ${describeValue(value)}.`,
  );
};

export const parseGroups: Parser<string[]> = (value, name) => {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const text = parseName(items.map((item) => parseName(item, name)).join(), name);
  return [...new Set(text.split(/[,;|\n]/).map((group) => group.trim()))].filter((group) => group !== '');
};

const spansByText = new RecentMap<unknown, Span[]>(500);

/** Most entries of a list share a few texts, which are read once. */
export function spansOf(hours: unknown, name = 'hours'): Span[] {
  const known = spansByText.get(hours);
  if (known) return known;
  const spans = parseHours(hours, name);
  spansByText.set(hours, spans);
  return spans;
}

export const parseHoursText: Parser<string> = (value, name) => {
  spansOf(value, name);
  return parseName(value, name);
};

/** A copy as JSON holds it, which is what a restart will find. */
export const parseData: Parser<Record<string, unknown>> = (value, name) => {
  const data = parseJson(value, name);
  if (!isPlainObject(data)) throw badInput(`${name} must be an object, not ${describeValue(data)}.`);
  let json: string;
  try {
    json = JSON.stringify(data);
  } catch {
    throw badInput(`${name} holds something that JSON cannot.`);
  }
  if (json.length > LONGEST_DATA) throw badInput(`${name} is too large: the limit is 64 kB as JSON.`);
  return JSON.parse(json) as Record<string, unknown>;
};

/** `null` and an empty text clear a field; but they enable nothing. */
export function parseFields(given: Partial<Record<FieldName, unknown>>, order?: DateOrder): Fields {
  const fields: Fields = {};
  const { name, enabled, groups, hours, data } = given;
  if (name !== undefined) fields.name = parseName(name ?? '', 'name');
  if (!isMissing(enabled)) fields.enabled = parseYesOrNo(enabled, 'enabled');
  if (groups !== undefined) fields.groups = parseGroups(groups ?? '', 'groups');
  for (const end of ['validFrom', 'validUntil'] as const)
    if (given[end] !== undefined)
      fields[end] = isMissing(given[end]) ? '' : parseDate(given[end], end, order);
  if (hours !== undefined) fields.hours = isMissing(hours) ? '' : parseHoursText(hours, 'hours');
  if (data !== undefined) fields.data = isMissing(data) ? {} : parseData(data, 'data');
  return fields;
}

/** The entry that `fields` make of an earlier one, or of none. */
export function entryOf(uid: string, fields: Fields, earlier?: Entry): Entry {
  const all = earlier ? { ...earlier, ...fields } : fields;
  const { name = '', enabled = true, groups = [], validFrom, validUntil, hours, data = {} } = all;
  // An instant and a local time can only be compared in the list's zone, and then admit nobody anyway.
  const isComparable = validFrom && validUntil && validFrom.endsWith('Z') === validUntil.endsWith('Z');
  if (isComparable && validFrom.slice(0, validUntil.length) > validUntil)
    throw badInput(`validUntil ${validUntil} is before validFrom ${validFrom}.`);
  return {
    uid,
    name,
    enabled,
    groups,
    ...(validFrom && { validFrom }),
    ...(validUntil && { validUntil }),
    ...(hours && { hours }),
    data,
  };
}

export function isSameField(field: FieldName, a: Entry, b: Entry): boolean {
  if (field === 'groups') return a.groups.join() === b.groups.join();
  if (field !== 'data') return a[field] === b[field];
  const keys = Object.keys(a.data);
  const isSameValue = (key: string): boolean => JSON.stringify(a.data[key]) === JSON.stringify(b.data[key]);
  return keys.length === Object.keys(b.data).length && keys.every(isSameValue);
}

export function differences(a: Entry, b: Entry): FieldName[] {
  return FIELD_NAMES.filter((field) => !isSameField(field, a, b));
}
