// The routes that change tags: records, once or in a series, and a dump.
import { createHash } from 'node:crypto';
import type { NodeAPI } from 'node-red';
import { badInput } from '../../src/base/errors';
import { isMissing, parseConfirm } from '../../src/base/parse-values';
import { parseDump } from '../../src/formats/dump/dump';
import { parseRecords, type NdefRecord } from '../../src/formats/ndef/records';
import type { Obstacle } from '../../src/operations/attended/holdings';
import { putRecords } from '../../src/operations/attended/put-records';
import { previewRestore } from '../../src/operations/attended/restore-preview';
import { restoreImage, type RestoreResult } from '../../src/operations/dump/restore';
import { withTag, type TagResult, type TagSession } from '../../src/operations/with-tag';
import type { TagImage } from '../../src/tags/image';
import { deployedReader } from './deployed';
import type { Call, Route } from './route';
import { refuseDuringSeries, RunningSeries, stepOf } from './running-series';
import { keysOf, targetOf } from './tag-routes';
import type { RestoreQuestion, WriteAnswer } from './write-api';

function recordsIn({ fields }: Call): NdefRecord[] {
  const records = isMissing(fields.records) ? [] : parseRecords(fields.records, 'records');
  if (records.length === 0) throw badInput('There are no records to write.');
  return records;
}

function dumpIn({ fields: { base64 } }: Call): TagImage {
  if (typeof base64 !== 'string') throw badInput('base64 must hold the dump file.');
  return parseDump(Buffer.from(base64, 'base64'));
}

function isConfirmed({ fields }: Call, name: string): boolean {
  return !isMissing(fields[name]) && parseConfirm(fields[name], name);
}

function requireUid({ fields }: Call, what: string): void {
  if (isMissing(fields.uid)) throw badInput(`uid is missing: ${what} must name its tag.`);
}

function consentTo(uid: string, obstacle: Obstacle): string {
  return createHash('sha256')
    .update(JSON.stringify([uid, obstacle]))
    .digest('hex');
}

export function addWriteRoutes(RED: NodeAPI, route: Route): void {
  /** A page that leaves ends the wait for a tag. Work that has begun is finished, and leaves no tag half written. */
  function change<T>(call: Call, work: (session: TagSession) => Promise<T>): Promise<TagResult<T>> {
    const reader = deployedReader(RED, call.id);
    const waiting = new AbortController();
    const giveUp = (): void => waiting.abort();
    refuseDuringSeries(reader);
    call.signal.addEventListener('abort', giveUp);
    return withTag(reader, { ...targetOf(RED, call), signal: waiting.signal }, 'change', (session) => {
      call.signal.removeEventListener('abort', giveUp);
      refuseDuringSeries(reader);
      return work(session);
    });
  }

  route('post', 'readers/:id/write', 'write', async (call): Promise<WriteAnswer> => {
    const records = recordsIn(call);
    if (!isMissing(call.fields.consent)) requireUid(call, 'a consent');
    const { tag, result } = await change(call, (session) =>
      putRecords(session, records, (found) => call.fields.consent === consentTo(session.tag.uid, found)),
    );
    if (result.outcome !== 'refused') return { tag, ...result };
    return { tag, ...result, consent: consentTo(tag.uid, result.obstacle) };
  });

  route('post', 'readers/:id/restore/preview', 'write', async (call): Promise<RestoreQuestion> => {
    const image = dumpIn(call);
    const { tag, result } = await change(call, (session) => previewRestore(session, image));
    return { tag, ...result };
  });

  route('post', 'readers/:id/restore', 'write', async (call): Promise<RestoreResult> => {
    const [image, confirm] = [dumpIn(call), isConfirmed(call, 'confirm')];
    requireUid(call, 'a restore');
    return (await change(call, (session) => restoreImage(session, image, confirm))).result;
  });

  route('post', 'readers/:id/series', 'write', (call) => {
    const order = {
      records: recordsIn(call),
      keys: { keys: keysOf(RED, call.fields.keys) },
      overwrite: isConfirmed(call, 'overwrite'),
      format: isConfirmed(call, 'format'),
    };
    return new RunningSeries(deployedReader(RED, call.id), order, RED.events).start(call.signal);
  });

  route('post', 'series/:id/next', 'write', ({ id, signal }) => stepOf(id, (series) => series.next(signal)));
  route('post', 'series/:id/stop', 'write', ({ id }) => stepOf(id, (series) => series.end('stopped')));
}
