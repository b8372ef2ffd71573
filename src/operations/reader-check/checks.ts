// The checks, in order. Each one only reads.
import { hasCode, StrongLinkError } from '../../base/errors';
import { identifyReader, listTags } from '../info';
import { readMemoryMap } from '../memory-map';
import { readNdef } from '../ndef/ndef';
import { withTag, type TagSession } from '../with-tag';
import type { Reader } from '../../readers/reader';
import type { Tag } from '../../tags/tag';
import type { Report } from './report';

const LOOKS = 5;
export const DEFAULT_WAIT = 15_000;

export interface CheckOptions {
  keys: readonly Buffer[];
  /** ms to wait for a tag. */
  wait: number;
  signal?: AbortSignal;
}

async function identify(reader: Reader, { signal }: CheckOptions): Promise<string> {
  const driver = await reader.run((found) => Promise.resolve(found), { signal });
  const { model, baud, firmware } = identifyReader(reader, driver);
  const text = `${model} on ${reader.settings.port}${baud ? ` at ${baud} baud` : ''}${firmware ? `, firmware ${firmware}` : ''}`;
  return driver.warning ? `${text}. ${driver.warning}` : text;
}

async function findTags(reader: Reader, { wait, signal }: CheckOptions, report: Report): Promise<Tag[]> {
  let tags = await listTags(reader, { signal });
  if (tags.length === 0 && wait > 0) {
    report.print(`Put a tag on the reader, and leave it there. Waiting ${wait / 1000} s.`);
    tags = await listTags(reader, { wait, signal });
  }
  if (tags.length > 0) return tags;
  throw new StrongLinkError('NO_TAG', 'No tag answered. Use one of a kind that this reader supports.');
}

/** A resting tag that is missed now and then would seem to a flow to come and go. */
async function lookAgain(reader: Reader, { uid }: Tag, { signal }: CheckOptions): Promise<string> {
  const startedAt = performance.now();
  let seen = 0;
  for (let look = 0; look < LOOKS; look++) {
    const tags = await reader.run((driver) => driver.look(), { signal });
    if (tags.some((tag) => tag.uid === uid)) seen++;
  }
  const text = `seen in ${seen} of ${LOOKS} looks, of ${Math.round((performance.now() - startedAt) / LOOKS)} ms each`;
  if (seen === LOOKS) return text;
  throw new StrongLinkError('NO_TAG', `The tag was ${text}. Lay it flat on the reader, alone.`);
}

async function readMemory(session: TagSession): Promise<string> {
  const blocks = await readMemoryMap(session);
  const count = (wanted: string): number => blocks.filter(({ role }) => role === wanted).length;
  const unreadable = count('unreadable');
  const advice = unreadable > 0 ? ' (protected, or beyond this reader; try --keys)' : '';
  return `${blocks.length} blocks of ${blocks[0].text.length} bytes, ${count('locked')} locked, ${unreadable} unreadable${advice}`;
}

async function readRecords(session: TagSession): Promise<string> {
  try {
    const { records, capacity } = await readNdef(session);
    return `records: ${records.length}, capacity: ${capacity} bytes`;
  } catch (error) {
    if (hasCode(error, 'BAD_DATA') && error.cause.formatted === false) return 'not formatted';
    // A door's or a purse's keys are no fault of the reader, and the check of the memory has dealt with them.
    if (hasCode(error, 'AUTH_FAILED')) return 'not open to these keys';
    throw error;
  }
}

export async function runChecks(reader: Reader, options: CheckOptions, report: Report): Promise<void> {
  const { keys, signal } = options;
  if (!(await report.check('Reader', () => identify(reader, options)))) return;
  let tags: Tag[] = [];
  await report.check('Tags', async () => {
    tags = await findTags(reader, options, report);
    return tags.map(({ uid, type, technology }) => `${uid} (${type}, ${technology})`).join(', ');
  });
  const tag = tags.at(0);
  if (!tag) return;
  const reading = (work: (session: TagSession) => Promise<string>) => async () =>
    (await withTag(reader, { uid: tag.uid, keys: { keys }, signal }, 'read', work)).result;
  await report.check('Polling', () => lookAgain(reader, tag, options));
  await report.check('Memory', reading(readMemory));
  await report.check('NDEF', reading(readRecords));
}
