// The routes that read tags. None of them changes one.
import type { NodeAPI } from 'node-red';
import { badInput } from '../../src/base/errors';
import { formatDump } from '../../src/formats/dump/dump';
import { readImage } from '../../src/operations/dump/read-image';
import { listTags } from '../../src/operations/info';
import { withTag, type TagSession, type TagTarget } from '../../src/operations/with-tag';
import { Input } from '../common/input';
import { keysOfRing } from '../common/key-ring';
import { dumpSpec } from '../dump/fields';
import { PROGRESS_TOPIC, type Download, type Progress } from './api';
import { deployedReader } from './deployed';
import type { Call, Route } from './route';
import { readContents } from './tag-contents';

const PROGRESS_INTERVAL = 100;
const MAX_JOB_LENGTH = 64;

function reporterOf(RED: NodeAPI, job: unknown): TagTarget['onProgress'] {
  if (typeof job !== 'string' || job.length > MAX_JOB_LENGTH) return undefined;
  let reportedAt = -Infinity;
  return (done, total) => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL) return;
    reportedAt = performance.now();
    RED.comms.publish(PROGRESS_TOPIC, { job, done, total } satisfies Progress, false);
  };
}

/** The page also offers key rings that have been added in the editor since the last deploy. */
export function keysOf(RED: NodeAPI, ring: unknown): readonly Buffer[] {
  if (typeof ring === 'string' && ring !== '' && !RED.nodes.getNode(ring))
    throw badInput('This key ring is not running. Deploy the flow first.');
  return keysOfRing(RED, ring);
}

export function targetOf(RED: NodeAPI, { fields, signal }: Call): TagTarget {
  const input = new Input(dumpSpec, {}, fields);
  return {
    uid: input.find('uid'),
    wait: input.find('wait'),
    keys: { keys: keysOf(RED, fields.keys) },
    signal,
    onProgress: reporterOf(RED, fields.job),
  };
}

export function addTagRoutes(RED: NodeAPI, route: Route): void {
  async function read<T>(call: Call, work: (session: TagSession) => Promise<T>): Promise<T> {
    return (await withTag(deployedReader(RED, call.id), targetOf(RED, call), 'read', work)).result;
  }

  route('post', 'readers/:id/tags', 'write', async ({ id, signal }) => ({
    tags: await listTags(deployedReader(RED, id), { signal }),
  }));

  route('post', 'readers/:id/contents', 'write', (call) => read(call, readContents));

  route('post', 'readers/:id/dump', 'write', async (call): Promise<Download> => {
    const format = new Input(dumpSpec, {}, call.fields).get('format');
    const image = await read(call, readImage);
    const { content, extension, unknown } = formatDump(image, format);
    return {
      filename: `${image.uid}.${extension}`,
      base64: Buffer.from(content).toString('base64'),
      unknown,
    };
  });
}
