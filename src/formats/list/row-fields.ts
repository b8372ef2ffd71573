// An entry's fields, from the cells of its row.
import { badInput } from '../../base/errors';
import { inSlices } from '../../base/in-slices';
import { RecentMap } from '../../base/recent-map';
import type { Row } from '../csv/read';
import { keyOf, type Column, type Role } from './columns';
import { ordersOf, type DateOrder } from './dates';
import {
  isTick,
  parseData,
  parseFields,
  parseName,
  parseYesOrNo,
  type Entry,
  type FieldName,
  type Fields,
} from './entry';
import { cellAt, type Layout } from './layout';

const RULE_ROLES: Role[] = ['enabled', 'disabled', 'groups', 'validFrom', 'validUntil', 'hours'];
/** Characters in a row whose data need not be measured. */
const SURELY_SMALL = 2000;

/** What one cell means can depend on the others of its column. */
export interface Habits {
  order?: DateOrder;
  /** Where yes is an x, an empty cell is no. */
  usesTicks: boolean;
}

export async function habitsOf({ columns, body }: Layout, usedTicks: boolean): Promise<Habits> {
  const [dates, switches] = [placesOf(columns, 'validFrom', 'validUntil'), placesOf(columns, 'enabled')];
  const orders = new Set<DateOrder>();
  const words = new Set<string>();
  await inSlices(body, (row) => {
    for (const at of switches) words.add(cellAt(row, at));
    for (const possible of dates.map((at) => ordersOf(cellAt(row, at))))
      if (possible.length === 1) orders.add(possible[0]);
  });
  words.delete('');
  return {
    order: orders.size === 1 ? [...orders][0] : undefined,
    usesTicks: words.size === 0 ? usedTicks : [...words].some(isTick),
  };
}

type Rules = Omit<Fields, 'name' | 'data'>;

function placesOf(columns: Column[], ...roles: Role[]): number[] {
  return columns.flatMap(({ role }, at) => (roles.includes(role) ? [at] : []));
}

function rulesIn(row: Row, columns: Column[], { order, usesTicks }: Habits): Rules {
  const given: Partial<Record<FieldName, unknown>> = {};
  let isBarred = false;
  for (const at of placesOf(columns, ...RULE_ROLES)) {
    const [{ role, title }, cell] = [columns[at], cellAt(row, at)];
    if (role === 'enabled') given.enabled = cell || (usesTicks ? false : given.enabled);
    else if (role !== 'disabled') given[role as FieldName] = cell;
    else {
      isBarred = cell !== '' && parseYesOrNo(cell, title);
      given.enabled ??= true;
    }
  }
  return Object.assign(parseFields(given, order), isBarred && { enabled: false });
}

function dataIn(row: Row, columns: Column[], places: number[]): Entry['data'] {
  const pairs: [string, unknown][] = [];
  for (const at of places) {
    const cell = cellAt(row, at);
    const isJson = columns[at].role === 'data' && cell.startsWith('{');
    if (isJson) pairs.push(...Object.entries(parseData(cell, 'data')));
    else if (cell !== '') pairs.push([keyOf(columns[at]), cell]);
  }
  const data = Object.fromEntries(pairs);
  return row.end - row.start > SURELY_SMALL ? parseData(data, 'data') : data;
}

export function fieldReader(columns: Column[], habits: Habits): (row: Row) => Fields {
  const [nameAt] = placesOf(columns, 'name');
  const [rulePlaces, dataPlaces] = [placesOf(columns, ...RULE_ROLES), placesOf(columns, 'data', 'other')];
  // Many rows have the same rules, and reading those is most of the work.
  const known = new RecentMap<string, Rules>(1000);
  return (row) => {
    if (row.cells.length > columns.length && row.cells.slice(columns.length).some((cell) => /\S/.test(cell)))
      throw badInput(
        'The row has more cells than the header. Put a cell that holds the separator in quotes.',
      );
    const key = rulePlaces.map((at) => row.cells[at]).join('\0');
    const rules = known.get(key) ?? rulesIn(row, columns, habits);
    if (!known.has(key)) known.set(key, rules);
    const fields: Fields = Object.assign({ data: dataIn(row, columns, dataPlaces) }, rules);
    if (nameAt !== undefined) fields.name = parseName(cellAt(row, nameAt), 'name');
    return fields;
  };
}
