// The whole extent of a tag, also where the reader cannot tell it or reach all of it.
import { hasCode } from '../../base/errors';
import { memoryOfCells } from '../../formats/dump/blocks';
import { classicIdentity } from '../../formats/dump/images';
import { decodeType2Container } from '../../formats/ndef/containers';
import { CLASSIC_BLOCKS, classicLayout, isClassicType, type ClassicType } from '../../tags/classic';
import { iso14443aTypeOf } from '../../tags/iso14443a';
import type { Layout } from '../../tags/layout';
import type { TagType } from '../../tags/tag';
import { CC_PAGE, isType2Type, TYPE2_CHIPS } from '../../tags/type2';
import type { ClassicMemory } from '../../memory/classic-memory';
import { classicMemoryOf, type TagSession } from '../with-tag';

const NTAGS = [TYPE2_CHIPS.ntag213, TYPE2_CHIPS.ntag215, TYPE2_CHIPS.ntag216];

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

/** A tag that declares more pages than it lets us read counts as the smallest NTAG that has them. */
async function type2LayoutOf(session: TagSession): Promise<Layout> {
  const memory = session.memory();
  const found = await memory.layout();
  if (session.card.pages?.chip || !isType2Type(found.type)) return found;
  const chip = TYPE2_CHIPS[found.type];
  const declared = (decodeType2Container(await memory.read(CC_PAGE, 1))?.size ?? 0) / 4;
  if (CC_PAGE + 1 + declared <= chip.userEnd) return chip;
  return NTAGS.find(({ userEnd }) => CC_PAGE + 1 + declared <= userEnd) ?? chip;
}

export async function wholeLayoutOf(session: TagSession): Promise<Layout> {
  const classic = classicMemoryOf(session);
  if (classic) return classicLayout(await classicTypeOf(session, classic));
  return session.card.pages ? type2LayoutOf(session) : session.memory().layout();
}
