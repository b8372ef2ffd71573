// Which Classic a card is, where the reader cannot tell.
import { hasCode } from '../base/errors';
import type { ClassicMemory } from '../memory/classic-memory';
import { CLASSIC_BLOCKS, isClassicType, type ClassicType } from '../tags/classic';
import { identityInBlock0, iso14443aTypeOf } from '../tags/iso14443a';
import type { TagType } from '../tags/tag';
import type { TagSession } from './with-tag';

async function typeInBlock0(memory: ClassicMemory): Promise<TagType> {
  try {
    return iso14443aTypeOf(0, identityInBlock0(await memory.read(0)).sak);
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
