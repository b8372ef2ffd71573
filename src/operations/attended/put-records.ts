// Writes records as a person at the reader expects it: nothing is overwritten or formatted without consent.
import type { NdefRecord } from '../../formats/ndef/record';
import { formatNdef, writeNdef } from '../ndef/ndef';
import type { TagSession } from '../with-tag';
import { holdingsOf, type Obstacle } from './holdings';

export type PutResult = { outcome: 'written' | 'same' } | { outcome: 'refused'; obstacle: Obstacle };

/** Looks and writes in one turn at the reader, so that consent is for the tag as it is now. */
export async function putRecords(
  session: TagSession,
  records: NdefRecord[],
  consents: (obstacle: Obstacle) => boolean,
): Promise<PutResult> {
  const holdings = await holdingsOf(session, records);
  await session.card.confirm?.();
  if (holdings.holds === 'same') return { outcome: 'same' };
  if (holdings.holds !== 'nothing' && !consents(holdings)) return { outcome: 'refused', obstacle: holdings };
  if ('formatting' in holdings) await formatNdef(session, true);
  await writeNdef(session, records);
  return { outcome: 'written' };
}
