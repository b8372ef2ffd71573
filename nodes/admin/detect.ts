// The Detect button of the reader's dialog.
import type { NodeAPI } from 'node-red';
import { hasCode } from '../../src/base/errors';
import { externalPort } from '../../src/link/ports/external-port';
import { SIMULATOR_PORT } from '../../src/link/ports/port-name';
import { listTags, readerInfo } from '../../src/operations/info';
import type { Reader } from '../../src/readers/reader';
import { canShare, parseSettings, type ReaderSettings } from '../../src/readers/settings';
import { createReader } from '../reader/create-reader';
import { findReaderNode } from '../common/reader-node';
import type { Detected } from './api';
import { deployedReaders } from './deployed';

/** The last probe of each port, so that a second click waits for the first to close it. */
const probes = new Map<string, Promise<unknown>>();

function identityOf(port: string): string {
  return port === SIMULATOR_PORT ? port : (externalPort(port).identity?.() ?? port);
}

async function ask(reader: Reader): Promise<Detected> {
  const release = reader.use();
  try {
    const { model, baud, firmware } = await readerInfo(reader);
    return { model, baud, firmware, tags: await listTags(reader) };
  } finally {
    release();
  }
}

/** Every simulated reader has a simulator of its own, so only the dialog's own node counts there. */
function holderOf(RED: NodeAPI, id: unknown, wanted: ReaderSettings): Reader | undefined {
  const { port, model, baud } = wanted;
  if (port === SIMULATOR_PORT) {
    const own = findReaderNode(RED, id)?.reader;
    const isSame = own?.settings.port === port && own.settings.model === model && own.settings.baud === baud;
    return isSame ? own : undefined;
  }
  const identity = identityOf(port);
  const readers = deployedReaders(RED)
    .flatMap(({ reader }) => reader ?? [])
    .filter(({ state, settings }) => state.phase !== 'idle' && identityOf(settings.port) === identity)
    // One with another device id shares its line with the probe.
    .filter(({ settings }) => !canShare(settings, wanted));
  return readers.find(({ state }) => state.phase === 'ready') ?? readers.at(0);
}

async function askHolder(holder: Reader, { model, baud }: ReaderSettings): Promise<Detected> {
  try {
    return await ask(holder);
  } catch (error) {
    const isEdited = holder.settings.model !== model || holder.settings.baud !== baud;
    if (!isEdited || !hasCode(error, 'TIMEOUT')) throw error;
    const advice = `The deployed reader "${holder.name}" holds the port with its own settings: deploy to try these.`;
    throw error.adding(advice, {});
  }
}

async function probe(settings: ReaderSettings): Promise<Detected> {
  const { reader } = createReader('Detect', settings);
  try {
    return await ask(reader);
  } finally {
    await reader.close();
  }
}

export async function detect(RED: NodeAPI, fields: Record<string, unknown>): Promise<Detected> {
  const settings = parseSettings(fields);
  const identity = identityOf(settings.port);
  const attempt = (): Promise<Detected> => {
    const holder = holderOf(RED, fields.id, settings);
    return holder ? askHolder(holder, settings) : probe(settings);
  };
  const mine = (probes.get(identity) ?? Promise.resolve()).then(attempt, attempt);
  probes.set(identity, mine);
  try {
    return await mine;
  } finally {
    if (probes.get(identity) === mine) probes.delete(identity);
  }
}
