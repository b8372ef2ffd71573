// Finds out which Type 2 chip a tag is, on readers that cannot ask it.
import {
  CC_PAGE,
  COMMON_PAGES,
  FIRST_USER_PAGE,
  STATIC_LOCK_PAGE,
  TYPE2_CHIPS,
  type Type2Chip,
} from '../tags/type2';

const PLAIN = TYPE2_CHIPS['mifare-ultralight'];
const NDEF_MAGIC = 0xe1;
/** Every chip bigger than the plain Ultralight that declares this much has user pages up to here. */
const SAFE_USER_END = 40;

/** The last page that each chip reads, biggest chip first. */
const LAST_READABLE = [
  [230, TYPE2_CHIPS.ntag216],
  [134, TYPE2_CHIPS.ntag215],
  [44, TYPE2_CHIPS.ntag213],
  [43, TYPE2_CHIPS['mifare-ultralight-c']],
] as const;

async function probe(isReadable: (page: number) => Promise<boolean>): Promise<Type2Chip> {
  let found = 0;
  while (found < LAST_READABLE.length && !(await isReadable(LAST_READABLE[found][0]))) found++;
  // A glitch would make the chip seem smaller, and put its lock bits in the wrong place: ask the next size again.
  while (found > 0 && (await isReadable(LAST_READABLE[found - 1][0]))) found--;
  return LAST_READABLE.at(found)?.[1] ?? PLAIN;
}

/**
 * A tag that declares more than it lets us read is protected, of another make, or beyond the reader's reach.
 * Its dynamic locks are then not known, and it is given only the user pages that all such chips share.
 */
export async function findType2Chip(
  isReadable: (page: number) => Promise<boolean>,
  read: (page: number) => Promise<Buffer>,
): Promise<Type2Chip> {
  const chip = await probe(isReadable);
  const [magic, , size] = await read(CC_PAGE);
  const declaredEnd = FIRST_USER_PAGE + size * 2;
  if (magic !== NDEF_MAGIC || declaredEnd <= chip.userEnd) return chip;
  const lockBits = chip.lockBits.filter(({ block }) => block === STATIC_LOCK_PAGE);
  if (chip !== PLAIN) return { ...chip, lockBits };
  const userEnd = Math.min(declaredEnd, SAFE_USER_END);
  return { ...PLAIN, blockCount: userEnd, userEnd, ccSize: (userEnd - FIRST_USER_PAGE) / 2 };
}

export function isSizeAssumed(chip: Type2Chip): boolean {
  return chip.type === PLAIN.type && chip.blockCount > COMMON_PAGES;
}
