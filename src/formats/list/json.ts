// A list as JSON: an export, or an array of entries or of UIDs.
import { badInput } from '../../base/errors';
import { inSlices } from '../../base/in-slices';
import { describeValue, isPlainObject } from '../../base/parse-values';
import { isJsonBuffer } from '../../base/parse-bytes';
import { RecentMap } from '../../base/recent-map';
import type { IdFormat } from '../tag-id';
import { isRuleLike, meaningOf } from './columns';
import { parseData, parseFields, parseYesOrNo, type Entry, type Fields } from './entry';
import { checkEntryCount } from './limits';
import { Reading } from './reading';
import { parseListedUid } from './uid';

const FORMAT = 'stronglink-list';
const VERSION = 1;

type Given = Record<string, unknown>;

const roles = new RecentMap<string, ReturnType<typeof meaningOf>>(100);

/** Properties may be named like columns, as they are when a CSV node has made the objects. */
function sorted(item: unknown): { known: Given; others: [string, unknown][] } {
  if (!isPlainObject(item) || isJsonBuffer(item)) return { known: { uid: item }, others: [] };
  const known: Given = {};
  const others: [string, unknown][] = [];
  for (const key of Object.keys(item)) if (!roles.has(key)) roles.set(key, meaningOf(key));
  const rank = (key: string): number => (roles.get(key)?.isSure ? 0 : 1);
  for (const key of Object.keys(item).sort((a, b) => rank(a) - rank(b))) {
    const role = (roles.get(key) ?? meaningOf(key))?.role;
    if (role && !(role in known)) known[role] = item[key];
    else others.push([key, item[key]]);
  }
  return { known, others };
}

function fieldsOf({ known, others }: ReturnType<typeof sorted>): Fields {
  const [odd] = others.find(([key]) => isRuleLike(key)) ?? [];
  if (odd) throw badInput(`"${odd}" looks like a rule. Name it enabled, validFrom, validUntil or hours.`);
  const fields = parseFields(known);
  if (others.length > 0) fields.data = parseData({ ...Object.fromEntries(others), ...fields.data }, 'data');
  if (known.disabled && parseYesOrNo(known.disabled, 'disabled')) fields.enabled = false;
  return fields;
}

function itemsOf(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  if (isPlainObject(json) && json.format === FORMAT && json.version !== VERSION)
    throw badInput(`This list has version ${describeValue(json.version)}. Update the package to read it.`);
  if (isPlainObject(json) && Array.isArray(json.entries)) return json.entries;
  throw badInput('A list in JSON must be an array of entries, or an object with entries.');
}

/** The first entry is row 1. */
export async function readJsonList(json: unknown, idFormat: IdFormat): Promise<Reading> {
  const items = itemsOf(json);
  checkEntryCount(items.length);
  const reading = new Reading();
  await inSlices(items.entries(), ([at, item]) => {
    const parts = sorted(item);
    reading.add(
      at + 1,
      () => parseListedUid(parts.known.uid, idFormat),
      () => fieldsOf(parts),
    );
  });
  return reading;
}

/** An entry on each line. */
export async function writeJsonList(entries: readonly Entry[]): Promise<string> {
  const lines: string[] = [];
  await inSlices(entries, (entry) => lines.push(`\n${JSON.stringify(entry)}`));
  return `{"format":"${FORMAT}","version":${VERSION},"entries":[${lines.join()}\n]}\n`;
}
