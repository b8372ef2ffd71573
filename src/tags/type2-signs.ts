// Whether what a Type 2 tag shows fits a row. Size alone does not tell: a protected chip looks like a smaller one.
import { isAllZero } from '../base/bytes';
import { CC_PAGE, COMMON_PAGES, FIRST_USER_PAGE, type Type2Chip } from './type2';

/** Gives a page, or undefined if the tag refuses it. */
export type PageReader = (page: number) => Promise<Buffer | undefined>;

const NDEF_MAGIC = 0xe1;
/** The last byte of the dynamic locks on chips with a password. */
const LOCK_PAGE_MARK = 0xbd;
const NO_PROTECTION = 0xff;
const PROTECTS_READS = 0x80;
const USUAL_CARD_TYPE = 0x05;
const COUNTER_SIZE = 2;

/** The size byte of a capability container; 0 if the page is none. */
export function sizeDeclaredBy(container: Buffer | undefined): number {
  return container?.[0] === NDEF_MAGIC ? container[2] : 0;
}

export async function declaredSize(read: PageReader): Promise<number> {
  return sizeDeclaredBy(await read(CC_PAGE));
}

/** These bytes are reserved, and zero. */
function areSettings(first: Buffer | undefined, access: Buffer | undefined): boolean {
  return !first?.[1] && !access?.subarray(2).some(Boolean);
}

/** What settings hold when they leave the factory, and blank data does not. */
function areMarked(first: Buffer | undefined, access: Buffer | undefined): boolean {
  return first?.[3] === NO_PROTECTION || access?.[1] === USUAL_CARD_TYPE;
}

async function hidesSecret(read: PageReader, page: number): Promise<boolean> {
  const [password, answer] = [await read(page), await read(page + 1)];
  return !!password && !!answer && isAllZero(password) && isAllZero(answer);
}

/** Two pages of settings and a hidden password. Data can look like that, so one mark of the maker's is asked for too. */
async function endsInPassword(read: PageReader, end: number, isDeclared: boolean): Promise<boolean> {
  if (!(await hidesSecret(read, end - 2))) return false;
  const [first, access] = [await read(end - 4), await read(end - 3)];
  if (!first || !access || !areSettings(first, access)) return false;
  if (access[0] & PROTECTS_READS && first[3] < end) return false;
  if (isDeclared || areMarked(first, access)) return true;
  return (await read(end - 5))?.[3] === LOCK_PAGE_MARK;
}

/** A chip that is protected from just past its settings shows that page's number in them. */
async function isProtectedFrom(read: PageReader, end: number): Promise<boolean> {
  for (const page of [end - 1, end - 2, end - 3]) {
    const settings = await read(page);
    if (settings?.[1] === 0 && settings[3] === end) return true;
  }
  return false;
}

function areKeySettings(auth0: Buffer | undefined, auth1: Buffer | undefined, pages: number): boolean {
  if (!auth0 || !auth1 || !isAllZero(auth0.subarray(1)) || !isAllZero(auth1.subarray(1))) return false;
  return auth0[0] >= CC_PAGE && (auth0[0] <= pages || auth0[0] === NO_PROTECTION);
}

/** For a tag whose reads end among the row's settings: its declaration and its lock page still give it away. */
export async function hidesOnlySettings(chip: Type2Chip, end: number, read: PageReader): Promise<boolean> {
  if (!chip.config || !chip.lock || end <= chip.lock.page || end >= chip.readableEnd) return false;
  return (await declaredSize(read)) === chip.ccSize && (await read(chip.lock.page))?.[3] === LOCK_PAGE_MARK;
}

/** For a tag that reads up to the row's `readableEnd`, and no further. */
export async function showsSignsOf(chip: Type2Chip, read: PageReader): Promise<boolean> {
  const { readableEnd: end, island, secret, ccSize } = chip;
  const declared = await declaredSize(read);
  if (island) return !!(await read(island)) && (!secret || hidesSecret(read, secret.page));
  if (chip.config) return endsInPassword(read, end, declared === ccSize);
  if (chip.desConfig)
    return areKeySettings(await read(chip.desConfig), await read(chip.desConfig + 1), chip.pages);
  if (end <= COMMON_PAGES) return declared <= ccSize;
  return (
    declared === ccSize && !(await isProtectedFrom(read, end)) && !(await endsInPassword(read, end, false))
  );
}

/**
 * Whether the pages of a file do not look like this chip's. Tools name a chip by its size, or after the nearest
 * that they know, and then data stands in the place of its locks. `pageOf` gives undefined for an unread page.
 */
export function contradicts(chip: Type2Chip, pageOf: (page: number) => Buffer | undefined): boolean {
  const { lock, config, desConfig, counter, ccSize, userEnd } = chip;
  const declared = sizeDeclaredBy(pageOf(CC_PAGE));
  if (!chip.hasSecondSector && FIRST_USER_PAGE + 2 * declared > userEnd) return true;
  if (counter && pageOf(counter)?.subarray(COUNTER_SIZE).some(Boolean)) return true;
  const settings = config ?? desConfig;
  const [first, second] = settings ? [pageOf(settings), pageOf(settings + 1)] : [];
  if (config && !areSettings(first, second)) return true;
  const lockPage = lock && pageOf(lock.page);
  if (!lockPage) return false;
  if (desConfig) return !areKeySettings(first, second, chip.pages);
  if (lockPage[3] !== 0 && lockPage[3] !== LOCK_PAGE_MARK) return true;
  if (chip.island) return false;
  if (!config) return declared !== ccSize;
  return !isAllZero(lockPage) && lockPage[3] !== LOCK_PAGE_MARK && !areMarked(first, second);
}
