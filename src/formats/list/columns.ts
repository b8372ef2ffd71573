// What the columns of a list's file mean, going by their titles, and what an entry puts into them.
import { guarded, uidCell } from '../csv/write';
import { NOT_IN_A_CELL, type Entry, type FieldName } from './entry';

/** `disabled` is `enabled` the other way round, `data` holds JSON, and `other` is one property of `data`. */
export type Role = 'uid' | FieldName | 'disabled' | 'other';

export interface Column {
  role: Role;
  title: string;
}

/** For each role, the titles that can mean nothing else, and those that count if it has none of the first. */
const TITLES: [Role, sure: RegExp, likely?: RegExp][] = [
  [
    'uid',
    /^((rfid|nfc|card|tag|badge|chip|fob|karten?)*uids?(hex)?|(rfid|nfc|card|tag|badge|chip|fob|keyfob|token|karten|transponder)+(id|number|no|nr|nummer|serial|serialnumber|code)|csn|卡号)$/,
    /^(id|(rfid|nfc|card|tag|badge|chip|fob)+|key|token|serial(number|no)?|karte|transponder|seriennummer)$/,
  ],
  [
    'name',
    /^(name|fullname|姓名|名称)$/,
    /^((user|display|member|card|tag|holder|employee)name|(card)?holder|owner|user|person|member|employee|label|title|inhaber|benutzer|titel)$/,
  ],
  [
    'enabled',
    /^((is|card|tag|badge|user|account|access)?(enabled?|active|allow(ed)?|valid)|aktiv(iert)?|erlaubt|gültig|启用)$/,
    /^(access|(card|tag|badge|account|access|karten)?status|state|zugang|zutritt)$/,
  ],
  [
    'disabled',
    /^((is|card|tag|badge)?(disabled|blocked|locked|inactive|revoked|suspended|banned|denied|lost|stolen)|gesperrt|inaktiv|deaktiviert|verloren|禁用)$/,
  ],
  ['groups', /^((access|user)?groups?|gruppen?|分组|组)$/, /^(roles?|rollen?)$/],
  [
    'validFrom',
    /^((valid|active|access)(from|since|start)(date)?|startdate|fromdate|datefrom|notbefore|gültig(ab|von)|生效日期)$/,
    /^(from|starts?|begins?|ab|von|beginn)$/,
  ],
  [
    'validUntil',
    /^((valid|active|access)(until|till?|to|thru|through|end)(date)?|expir(es|y|e|ation)(date|on|at)?|enddate|todate|dateto|notafter|gültigbis|ablauf(datum)?|有效期至?)$/,
    /^(until|till|to|ends?|bis|ende)$/,
  ],
  [
    'hours',
    /^((access|opening|allowed|weekly|valid)?hours|(access|allowed)times?|schedule|(zutritts|zugangs)?zeiten|时段)$/,
    /^(times|uhrzeit)$/,
  ],
  ['data', /^data$/],
];

/** Taking such a column for plain data would drop a rule without a word. */
const RULE_LIKE =
  /^(valid|g(ü|ue)ltig)(?!at)|expir|until|ablauf|enabled|disabled|blocked|revoked|deactivated|^((week)?days|(start|end|from|to)time|time(slot|window|range)s?)$/;
const DATA_PREFIX = 'data.';
/** Beyond these, further properties of `data` share the JSON column. */
const MOST_COLUMNS = 60;

function wordOf(title: string): string {
  if (title.length > 100 || title.startsWith(DATA_PREFIX)) return '';
  return title
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]|[^\p{L}\d]/gu, '')
    .replace('gueltig', 'gültig');
}

export function meaningOf(title: string): { role: Role; isSure: boolean } | undefined {
  const word = wordOf(title);
  const found = TITLES.find(([, sure, likely]) => sure.test(word) || likely?.test(word));
  return found && { role: found[0], isSure: found[1].test(word) };
}

export function isRuleLike(title: string): boolean {
  return RULE_LIKE.test(wordOf(title));
}

/** The property of `data` that an `other` column holds. */
export function keyOf({ title }: Column): string {
  return title.startsWith(DATA_PREFIX) ? title.slice(DATA_PREFIX.length) : title;
}

function titleFor(key: string): string {
  return meaningOf(key) || isRuleLike(key) || key.startsWith(DATA_PREFIX) ? DATA_PREFIX + key : key;
}

/** Whether a cell gives this value back as it is. */
function fitsCell(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    value !== '' &&
    value === value.trim() &&
    !value.includes('\r') &&
    value.search(NOT_IN_A_CELL) < 0
  );
}

/** Turns entries into cells, with the columns that a file has and those that the entries need besides. */
export class ColumnWriter {
  private readonly keys: Set<string>;

  constructor(
    readonly columns: Column[],
    /** Whether the file says yes with an x, and no with an empty cell. */
    private readonly usesTicks = false,
  ) {
    this.keys = new Set(columns.filter(({ role }) => role === 'other').map(keyOf));
  }

  makeRoomFor(entry: Entry): void {
    if (entry.name !== '') this.need('name');
    if (!entry.enabled && !this.has('disabled')) this.need('enabled');
    if (entry.groups.length > 0) this.need('groups');
    for (const role of ['validFrom', 'validUntil', 'hours'] as const) if (entry[role]) this.need(role);
    for (const [key, value] of Object.entries(entry.data)) {
      if (fitsCell(value) && this.keys.has(key)) continue;
      if (fitsCell(value) && fitsCell(key) && this.columns.length < MOST_COLUMNS) {
        this.keys.add(key);
        this.columns.push({ role: 'other', title: titleFor(key) });
      } else this.need('data');
    }
  }

  cellOf(column: Column, entry: Entry): string {
    return guarded(this.textOf(column, entry));
  }

  private textOf(column: Column, entry: Entry): string {
    const { role } = column;
    if (role === 'uid') return uidCell(entry.uid);
    if (role === 'enabled' && this.usesTicks) return entry.enabled ? 'x' : '';
    if (role === 'enabled' || role === 'disabled')
      return entry.enabled === (role === 'enabled') ? 'yes' : 'no';
    if (role === 'groups') return entry.groups.join(', ');
    if (role === 'other') {
      const value = entry.data[keyOf(column)];
      return fitsCell(value) ? value : '';
    }
    if (role !== 'data') return entry[role] ?? '';
    const rest = Object.entries(entry.data).filter(([key, value]) => !this.keys.has(key) || !fitsCell(value));
    return rest.length > 0 ? JSON.stringify(Object.fromEntries(rest)) : '';
  }

  private has(role: Role): boolean {
    return this.columns.some((column) => column.role === role);
  }

  private need(role: Role): void {
    if (!this.has(role)) this.columns.push({ role, title: role });
  }
}
