// Everything that the sidebar shows of one tag, read in one turn on the reader.
import { fromHex } from '../../src/base/bytes';
import { hasCode, type StrongLinkError } from '../../src/base/errors';
import { decodePurse } from '../../src/formats/purse';
import { wholeLayoutOf } from '../../src/operations/dump/identify';
import { readMemoryMap, type MapBlock } from '../../src/operations/memory-map';
import { readNdef } from '../../src/operations/ndef/ndef';
import { readPurse } from '../../src/operations/purse/card';
import type { TagSession } from '../../src/operations/with-tag';
import { CHIP_BY_ID } from '../../src/tags/chips';
import type { PurseView, TagContents } from './api';
import { problemOf } from './route';

/** These spoil one part and leave the other. A tag that has gone, or a link that is down, spoils both. */
function isPartial(error: unknown): error is StrongLinkError {
  return hasCode(error, 'UNSUPPORTED', 'AUTH_FAILED', 'READ_FAILED', 'COMMAND_FAILED', 'BAD_DATA');
}

async function memoryOf(session: TagSession): Promise<TagContents['memory']> {
  try {
    return { blocks: await readMemoryMap(session) };
  } catch (error) {
    if (!isPartial(error)) throw error;
    return { error: problemOf(error) };
  }
}

async function labelOf(session: TagSession): Promise<string | undefined> {
  if (!session.card.pages) return undefined;
  const { id, doubt } = await wholeLayoutOf(session);
  return id && doubt === undefined ? CHIP_BY_ID[id].label : undefined;
}

async function ndefOf(session: TagSession): Promise<TagContents['ndef']> {
  try {
    const { records, capacity, writable } = await readNdef(session);
    return { records, capacity, writable };
  } catch (error) {
    if (!isPartial(error)) throw error;
    if (error.code === 'UNSUPPORTED') return undefined;
    return error.cause.formatted === false ? { formatted: false } : { error: problemOf(error) };
  }
}

/** The sectors that have a purse's label. */
function purseSectors(blocks: MapBlock[]): number[] {
  return [...new Set(blocks.flatMap(({ sector }) => sector ?? []))].filter((sector) => {
    const own = blocks.filter((block) => block.sector === sector).slice(0, 3);
    return (
      own.every(({ role }) => role !== 'unreadable') && decodePurse(own.map(({ hex }) => fromHex(hex))).label
    );
  });
}

async function purseOf(session: TagSession, sector: number): Promise<PurseView> {
  try {
    const { balance, needsRepair } = await readPurse(session, sector);
    return { sector, balance, needsRepair };
  } catch (error) {
    if (!isPartial(error)) throw error;
    return { sector, error: problemOf(error) };
  }
}

export async function readContents(session: TagSession): Promise<TagContents> {
  const memory = await memoryOf(session);
  // The bar has run its course, and would start again.
  const ndef = await ndefOf({ ...session, progress: () => session.checkpoint() });
  const purses: PurseView[] = [];
  for (const sector of purseSectors('blocks' in memory ? memory.blocks : []))
    purses.push(await purseOf(session, sector));
  const label = 'blocks' in memory ? await labelOf(session) : undefined;
  return { tag: session.tag, label, memory, ndef, purses };
}
