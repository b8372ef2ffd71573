// Finds the map of a Type 2 tag that has not named itself, by reading alone.
import { layoutFromRuns } from './layout';
import {
  COMMON_PAGES,
  FIRST_USER_PAGE,
  MOST_PAGES,
  PAGE_SIZE,
  PLAIN_CHIP,
  STATIC_LOCK_PAGE,
  TYPE2_TABLE,
  type Type2Chip,
} from './type2';
import { declaredSize, hidesOnlySettings, showsSignsOf, type PageReader } from './type2-signs';

const ENDS = [...new Set([...TYPE2_TABLE.map((chip) => chip.readableEnd), MOST_PAGES])].sort((a, b) => a - b);
/** No row has more special pages before the end of what it reads. */
const LONGEST_TAIL = Math.max(...TYPE2_TABLE.map((chip) => chip.readableEnd - chip.userEnd));

/** Reads each page once. A glitch would make the chip seem smaller, so a refusal counts only the second time. */
function careful(read: PageReader): PageReader {
  const seen = new Map<number, Buffer | undefined>();
  return async (page) => {
    if (!seen.has(page)) seen.set(page, (await read(page)) ?? (await read(page)));
    return seen.get(page);
  };
}

/** Upwards, because a refusal costs a new selection, and some chips answer again after a gap. */
async function findEnd(read: PageReader): Promise<number> {
  let [least, most] = [0, MOST_PAGES];
  for (most of ENDS) {
    if (most === MOST_PAGES || !(await read(most))) break;
    least = most + 1;
  }
  if (least === most || (await read(most - 1))) return most;
  for (most--; least < most;) {
    const middle = (least + most) >> 1;
    if (await read(middle)) least = middle + 1;
    else most = middle;
  }
  return least;
}

/**
 * A page past the common ones counts as data only if the tag declares it, and it is clear of the end of what can
 * be read. A declaration is believed if it leaves room for locks, or is that of a chip whose password may hide the rest.
 */
function dataEndOf(declared: number, end: number, suspects: readonly Type2Chip[]): number {
  const declaredEnd = FIRST_USER_PAGE + 2 * declared;
  const bigger = suspects.filter((chip) => chip.secret && chip.readableEnd >= end);
  if (declaredEnd >= end && !bigger.some((chip) => chip.ccSize === declared)) return COMMON_PAGES;
  return Math.max(
    COMMON_PAGES,
    Math.min(declaredEnd, end - LONGEST_TAIL, ...bigger.map((chip) => chip.userEnd)),
  );
}

async function unlistedChip(
  read: PageReader,
  end: number,
  doubt: string,
  suspects: readonly Type2Chip[] = [],
): Promise<Type2Chip> {
  const declared = await declaredSize(read);
  let dataEnd = dataEndOf(declared, end, suspects);
  for (const chip of suspects) if (await hidesOnlySettings(chip, end, read)) dataEnd = chip.userEnd;
  const pages = Math.min(MOST_PAGES, Math.max(end, FIRST_USER_PAGE + 2 * declared));
  const tail = layoutFromRuns(PLAIN_CHIP.type, PAGE_SIZE, pages, [[dataEnd, 'unknown']]);
  return {
    ...PLAIN_CHIP,
    blockCount: pages,
    roleOf: (page) => (page < COMMON_PAGES ? PLAIN_CHIP : tail).roleOf(page),
    pages,
    userEnd: Math.min(dataEnd, pages),
    readableEnd: end,
    ccSize: 0,
    declared,
    lockBits: PLAIN_CHIP.lockBits.filter(({ first }) => first < end),
    doubt,
  };
}

/** Chips of one size share a map, but not always the groups that their dynamic locks cover. */
function sharedMap([chip, ...twins]: Type2Chip[]): Type2Chip {
  const other = twins.find(({ lock }) => lock?.pagesPerBit !== chip.lock?.pagesPerBit);
  if (!other) return chip;
  return {
    ...chip,
    lockBits: chip.lockBits.filter(({ block }) => block === STATIC_LOCK_PAGE),
    doubt: `Only an SL500F can tell the ${chip.label} from the ${other.label}, whose locks differ.`,
  };
}

export async function findType2Chip(readOnce: PageReader): Promise<Type2Chip> {
  const read = careful(readOnce);
  const end = await findEnd(read);
  const fitting: Type2Chip[] = [];
  for (const chip of TYPE2_TABLE)
    if (chip.readableEnd === end && (await showsSignsOf(chip, read))) fitting.push(chip);
  if (fitting.length > 0) return sharedMap(fitting);
  const doubt = `The ${end} pages that this tag lets be read fit no known chip: it is of another make, or a password hides the rest.`;
  return unlistedChip(read, end, doubt, TYPE2_TABLE);
}

/** For a tag that is known to be no row's, whatever its size. */
export async function measureUnlistedChip(readOnce: PageReader, doubt: string): Promise<Type2Chip> {
  const read = careful(readOnce);
  return unlistedChip(read, await findEnd(read), doubt);
}

/** Whether a tag is this very chip. A smaller one costs a single refusal. */
export async function isChip(chip: Type2Chip, readOnce: PageReader): Promise<boolean> {
  if (!(await readOnce(chip.readableEnd - 1))) return false;
  const read = careful(readOnce);
  return (await showsSignsOf(chip, read)) && !(await read(chip.readableEnd));
}
