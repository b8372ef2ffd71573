// Finds the map of a Type 2 tag that has not named itself.
import { failed } from '../link/failure';
import type { PageAccess } from '../readers/card';
import {
  COMMON_PAGES,
  DES_KEY_LENGTH,
  PAGE_SIZE,
  TYPE2_CHIPS,
  TYPE2_TABLE,
  type Type2Chip,
} from '../tags/type2';
import { findType2Chip, measureUnlistedChip } from '../tags/type2-search';
import type { PasswordLogin } from './password-login';
import type { MemoryContext } from './tag-memory';

/** The one chip that logs in with a 3DES key. */
export const ULTRALIGHT_C = TYPE2_CHIPS['mifare-ultralight-c'];

async function search(access: PageAccess, login: PasswordLogin): Promise<Type2Chip> {
  let isCutShort = false;
  async function read(page: number): Promise<Buffer | undefined> {
    if (access.givePassword) await login.attempt();
    const answer = await access.read(page);
    if (!failed(answer)) return answer.subarray(0, PAGE_SIZE);
    isCutShort ||= page === COMMON_PAGES && access.isOutOfReach?.(answer) === true;
    await login.recover();
    return undefined;
  }
  if (access.isUnlisted) return measureUnlistedChip(read, 'This tag gives a version that no known chip has.');
  const chip = await findType2Chip(read);
  if (!isCutShort) return chip;
  return measureUnlistedChip(
    read,
    "This reader's firmware stops at page 15, so the tag's size cannot be found.",
  );
}

export async function findMap(
  context: MemoryContext,
  access: PageAccess,
  login: PasswordLogin,
): Promise<Type2Chip> {
  const { card, keys, hints } = context;
  const logsIn = async (): Promise<boolean> => !access.givePassword && (await login.attempt());
  const hasKey = keys.keys.some(({ length }) => length === DES_KEY_LENGTH);
  let chip = hasKey && (await logsIn()) ? ULTRALIGHT_C : await search(access, login);
  // A protected Ultralight C can pass for any smaller chip.
  const mayHideMore = (): boolean => chip.doubt !== undefined || chip.blockCount <= COMMON_PAGES;
  if (mayHideMore() && (await logsIn())) chip = ULTRALIGHT_C;
  // What is found under a swapped tag, or through a protection, must not be remembered.
  await card.confirm?.();
  if (TYPE2_TABLE.includes(chip) && !mayHideMore()) hints.chips.set(card.tag.uid, chip);
  return chip;
}
