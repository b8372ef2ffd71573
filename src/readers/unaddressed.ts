import type { Line } from '../link/line';
import { findAgain } from './tag-choice';
import type { Card } from './card';

/** For readers whose commands go to whichever tag is there. Call it straight after the tag was found. */
export function watchIdentity(
  line: Line,
  uid: string,
  find: () => Promise<string | undefined>,
): Required<Pick<Card, 'reselect' | 'confirm'>> {
  const { counters } = line.record;
  let confirmedAt = counters.exchanges;
  const confirm = async (): Promise<void> => {
    if (confirmedAt === counters.exchanges) return;
    await findAgain(uid, find);
    confirmedAt = counters.exchanges;
  };
  return { reselect: confirm, confirm };
}
