// The whole extent of a tag, also where the reader cannot tell it or reach all of it.
import { hasCode } from '../../base/errors';
import { memoryOfCells } from '../../formats/dump/blocks';
import { classicIdentity } from '../../formats/dump/classic-images';
import type { ChipId } from '../../tags/chip-facts';
import { CLASSIC_BLOCKS, classicLayout, isClassicType, type ClassicType } from '../../tags/classic';
import { iso14443aTypeOf } from '../../tags/iso14443a';
import type { Layout } from '../../tags/layout';
import type { TagType } from '../../tags/tag';
import type { Type2Chip } from '../../tags/type2';
import type { ClassicMemory } from '../../memory/classic-memory';
import { classicMemoryOf, type TagSession } from '../with-tag';

/** A tag's map, with what its row adds. `doubt` says why it is no row's. */
export type TagMap = Layout &
  Partial<Pick<Type2Chip, 'auth0' | 'ccSize' | 'doubt' | 'lockBits' | 'readableEnd' | 'userEnd'>> & {
    id?: ChipId;
  };

async function typeInBlock0(memory: ClassicMemory): Promise<TagType> {
  try {
    const identity = classicIdentity(memoryOfCells([...(await memory.read(0))], memory.blockSize));
    return iso14443aTypeOf(0, identity?.sak);
  } catch (error) {
    if (hasCode(error, 'AUTH_FAILED', 'READ_FAILED')) return 'unknown';
    throw error;
  }
}

/** A reader that gives no SAK may take a Mini for a 1K. Block 0 is then believed, unless the last sector opens. */
export async function classicTypeOf({ tag }: TagSession, memory: ClassicMemory): Promise<ClassicType> {
  const { type } = memory.classic;
  if (tag.sak !== undefined) return type;
  const stated = await typeInBlock0(memory);
  if (!isClassicType(stated) || CLASSIC_BLOCKS[stated] >= CLASSIC_BLOCKS[type]) return type;
  return (await memory.login.find(CLASSIC_BLOCKS[type] - 1)) ? type : stated;
}

export async function wholeLayoutOf(session: TagSession): Promise<TagMap> {
  const classic = classicMemoryOf(session);
  return classic ? classicLayout(await classicTypeOf(session, classic)) : session.memory().layout();
}
