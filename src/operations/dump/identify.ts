// The whole extent of a tag, also where the reader cannot tell it or reach all of it.
import type { ChipId } from '../../tags/chip-facts';
import { classicLayout } from '../../tags/classic';
import type { Layout } from '../../tags/layout';
import type { Type2Chip } from '../../tags/type2';
import { classicTypeOf } from '../classic-type';
import { classicMemoryOf, type TagSession } from '../with-tag';

/** A tag's map, with what its row adds. `doubt` says why it is no row's. */
export type TagMap = Layout &
  Partial<
    Pick<Type2Chip, 'auth0' | 'ccSize' | 'declared' | 'doubt' | 'lockBits' | 'readableEnd' | 'userEnd'>
  > & {
    id?: ChipId;
  };

export async function wholeLayoutOf(session: TagSession): Promise<TagMap> {
  const classic = classicMemoryOf(session);
  return classic ? classicLayout(await classicTypeOf(session, classic)) : session.memory().layout();
}
