import { setTimeout as sleep } from 'node:timers/promises';
import type { Sl500Mode } from '../../protocol/commands/sl500-system';
import { findAgain } from '../tag-choice';
import type { Radio } from './radio';

/** The second try sets the radio up afresh, in case a power cut has reset it. */
export function reselector(
  radio: Radio,
  mode: Sl500Mode,
  uid: string,
  find: () => Promise<string | undefined>,
): () => Promise<void> {
  return () =>
    findAgain(uid, async () => {
      const found = await radio.seek(mode, find, sleep);
      if (found === undefined) radio.forget();
      return found;
    });
}
