// The password or 3DES key of a Type 2 tag.
import { unsupported } from '../base/errors';
import type { PageAccess } from '../readers/card';
import { DES_CHIP, DES_KEY_LENGTH, PAGE_SIZE, PASSWORD_LENGTH, type Type2Chip } from '../tags/type2';
import type { KeyChange, MemoryContext } from './tag-memory';
import type { Type2Pages } from './type2-pages';

export function passwordPageOf({ secret }: Type2Chip): number | undefined {
  return secret?.length === PASSWORD_LENGTH ? secret.page : undefined;
}

/** Wrong passwords may be counted, so the new one is not tried where the tag cannot have stored it. */
export async function hasPassword(
  pages: Type2Pages,
  password: Buffer,
  wasAccepted: boolean,
): Promise<boolean | undefined> {
  const { auth0, secret } = await pages.findChip();
  if (!wasAccepted && !pages.login.password && auth0 && secret) {
    const firstProtected = (await pages.read(auth0.page, 1))[auth0.byte];
    if (firstProtected <= secret.page) return false;
  }
  return pages.login.changedTo(password);
}

export async function changeDesKey(
  context: MemoryContext,
  { ultralightC }: PageAccess,
  pages: Type2Pages,
  change: KeyChange,
): Promise<{ block: number; count: number }> {
  if (!ultralightC)
    throw context.readerCannot('change the key of an Ultralight C', (can) => can.ultralightCLogin);
  if (!pages.chip && (await pages.login.attempt())) pages.chip = DES_CHIP;
  const { secret } = pages.chip ?? (await pages.findChip());
  if (secret?.length !== DES_KEY_LENGTH) {
    throw unsupported(
      'This tag does not log in as an Ultralight C with the keys given. Only an SL500F can give an NTAG or Ultralight EV1 its password.',
    );
  }
  await pages.login.change(change, DES_KEY_LENGTH, (key) => ultralightC.changeKey(key));
  return { block: secret.page, count: DES_KEY_LENGTH / PAGE_SIZE };
}
