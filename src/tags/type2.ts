// NFC Forum Type 2: the memory map that a row stands for.
import { fromHex, range } from '../base/bytes';
import { factsOf, type ChipFacts, type KnownTagType } from './chip-facts';
import { layoutFromRuns, type BlockRole, type Layout, type LockBit, type RoleRuns } from './layout';
import type { Type2Row } from './rows/row';
import { TYPE2_ROWS } from './rows/type2';

export interface Type2Chip extends Type2Row, ChipFacts<'type2'>, Layout {
  type: KnownTagType;
  /** The page after the last user page. */
  userEnd: number;
  /** The first page that it refuses to read even when it is not protected. */
  readableEnd: number;
  /** The size byte of the capability container, in units of 8 bytes; 0 where it is not known. */
  ccSize: number;
  /** Of a tag that fits no row: the size byte that it holds. */
  declared?: number;
  /** The usual answer to GET_VERSION. */
  version?: Buffer;
  lockBits: readonly LockBit[];
  /** A password of 4 bytes, or a 3DES key of 16. */
  secret?: { page: number; length: number };
  /** Where it keeps the number of its first protected page. */
  auth0?: { page: number; byte: number };
}

export const PAGE_SIZE = 4;
export const PASSWORD_LENGTH = 4;
export const DES_KEY_LENGTH = 16;
/** Pages below this one mean the same on every chip. */
export const COMMON_PAGES = 16;
/** A page is addressed with one byte. */
export const MOST_PAGES = 256;
export const STATIC_LOCK_PAGE = 2;
export const CC_PAGE = 3;
export const FIRST_USER_PAGE = 4;

const HEAD: RoleRuns = [
  [0, 'manufacturer'],
  [STATIC_LOCK_PAGE, 'lock'],
  [CC_PAGE, 'otp'],
  [FIRST_USER_PAGE, 'data'],
];

const STATIC_LOCKS = range(CC_PAGE, COMMON_PAGES - CC_PAGE).map((page): LockBit => ({
  block: STATIC_LOCK_PAGE,
  bit: 16 + page,
  first: page,
  count: 1,
}));

function tailOf({ lock, counter, config, desConfig, roles = [] }: Type2Row): RoleRuns {
  const settings = config ?? desConfig;
  const run = (first: number | undefined, role: BlockRole): RoleRuns =>
    first === undefined ? [] : [[first, role]];
  return [
    ...run(lock?.page, 'lock'),
    ...run(counter, 'counter'),
    ...run(settings, 'config'),
    ...run(settings && settings + 2, 'key'),
    ...roles,
  ].sort(([a], [b]) => a - b);
}

function dynamicLocksOf({ lock }: Type2Row, userEnd: number): LockBit[] {
  if (!lock) return [];
  const { page, pagesPerBit, bits } = lock;
  return range(0, Math.ceil((userEnd - COMMON_PAGES) / pagesPerBit)).map((n) => {
    const first = COMMON_PAGES + n * pagesPerBit;
    return { block: page, bit: bits?.[n] ?? n, first, count: Math.min(pagesPerBit, userEnd - first) };
  });
}

function protectionOf({ config, desConfig }: Type2Row): Pick<Type2Chip, 'secret' | 'auth0'> {
  if (config)
    return { auth0: { page: config, byte: 3 }, secret: { page: config + 2, length: PASSWORD_LENGTH } };
  if (!desConfig) return {};
  return { auth0: { page: desConfig, byte: 0 }, secret: { page: desConfig + 2, length: DES_KEY_LENGTH } };
}

export function type2ChipFrom(row: Type2Row & ChipFacts<'type2'>): Type2Chip {
  const tail = tailOf(row);
  const userEnd = tail.at(0)?.[0] ?? row.pages;
  const gap = tail.find(([, role]) => role === 'reserved')?.[0];
  return {
    ...row,
    ...layoutFromRuns(row.type, PAGE_SIZE, row.pages, [...HEAD, ...tail]),
    ...protectionOf(row),
    type: row.type as KnownTagType,
    userEnd,
    readableEnd: row.desConfig ? row.desConfig + 2 : (gap ?? row.pages),
    ccSize: row.ccSize ?? (userEnd - FIRST_USER_PAGE) >> 1,
    version: row.versions && fromHex(row.versions[0]),
    lockBits: [...STATIC_LOCKS.filter(({ first }) => first < row.pages), ...dynamicLocksOf(row, userEnd)],
  };
}

export const TYPE2_TABLE = factsOf<Type2Row, 'type2'>(TYPE2_ROWS, () => 'type2').map(type2ChipFrom);

export const TYPE2_CHIPS = Object.fromEntries(TYPE2_TABLE.map((chip) => [chip.id, chip])) as Record<
  keyof typeof TYPE2_ROWS,
  Type2Chip
>;

/** Its pages are those that every chip has. */
export const PLAIN_CHIP = TYPE2_CHIPS['mifare-ultralight'];
/** What a tag is that has logged in with a 3DES key. */
export const DES_CHIP = TYPE2_CHIPS['mifare-ultralight-c'];

export function hasDesKey(chip: Type2Chip | undefined): boolean {
  return chip?.desConfig !== undefined;
}

export function chipWithVersion(version: Buffer): Type2Chip | undefined {
  return TYPE2_TABLE.find(({ versions }) => versions?.some((each) => fromHex(each).equals(version)));
}

export const ULTRALIGHT_C_FACTORY_KEY = fromHex('49454D4B41455242214E4143554F5946');

/** Converts between an Ultralight C key and pages 44 to 47, which hold each half reversed. */
export function swapKeyHalves(bytes: Buffer): Buffer {
  return Buffer.from(bytes).swap64();
}
