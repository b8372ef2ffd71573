// Finds the map of a Type 2 tag that has not named itself.
import { failed } from '../link/failure';
import type { PageAccess } from '../readers/card';
import {
  COMMON_PAGES,
  DES_CHIP,
  DES_KEY_LENGTH,
  PAGE_SIZE,
  PASSWORD_LENGTH,
  TYPE2_TABLE,
  type Type2Chip,
} from '../tags/type2';
import { findType2Chip, measureUnlistedChip } from '../tags/type2-search';
import type { PasswordLogin } from './password-login';
import type { MemoryContext } from './tag-memory';

/** No read tells a chip of the common pages alone from a larger one that hides the others. Anything else may. */
function signOfHiddenPages({ card, keys, hints }: MemoryContext): string | undefined {
  const earlier = hints.chips.get(card.tag.uid);
  if (earlier?.secret && !earlier.formatted)
    return `This tag was seen with the pages of a ${earlier.label}, so a password now hides those from ${COMMON_PAGES} on.`;
  if (keys.own?.length !== PASSWORD_LENGTH && keys.own?.length !== DES_KEY_LENGTH) return undefined;
  return `This tag shows ${COMMON_PAGES} pages, and the key given has opened no more. If it has no password, give no key.`;
}

async function search(context: MemoryContext, access: PageAccess, login: PasswordLogin): Promise<Type2Chip> {
  let doubt: string | undefined;
  async function read(page: number): Promise<Buffer | undefined> {
    if (access.givePassword) await login.attempt();
    const answer = await access.read(page);
    if (!failed(answer)) return answer.subarray(0, PAGE_SIZE);
    if (page === COMMON_PAGES && access.isOutOfReach?.(answer))
      doubt = "This reader's firmware stops at page 15, so the tag's size cannot be found.";
    await login.recover();
    return undefined;
  }
  if (access.isUnlisted) return measureUnlistedChip(read, 'This tag gives a version that no known chip has.');
  const chip = await findType2Chip(read);
  if (chip.doubt === undefined && chip.blockCount === COMMON_PAGES) doubt ??= signOfHiddenPages(context);
  return doubt === undefined ? chip : measureUnlistedChip(read, doubt);
}

export async function findMap(
  context: MemoryContext,
  access: PageAccess,
  login: PasswordLogin,
): Promise<Type2Chip> {
  const { card, keys, hints } = context;
  const logsIn = async (): Promise<boolean> => !access.givePassword && (await login.attempt());
  const hasKey = keys.keys.some(({ length }) => length === DES_KEY_LENGTH);
  let chip = hasKey && (await logsIn()) ? DES_CHIP : await search(context, access, login);
  // A protected Ultralight C can pass for any smaller chip.
  const mayHideMore = (): boolean => chip.doubt !== undefined || chip.blockCount <= COMMON_PAGES;
  if (mayHideMore() && (await logsIn())) chip = DES_CHIP;
  // What is found under a swapped tag, or through a protection, must not be remembered.
  await card.confirm?.();
  if (TYPE2_TABLE.includes(chip) && !mayHideMore()) hints.chips.set(card.tag.uid, chip);
  return chip;
}
