import { memoryPort } from '../../src/link/ports/memory-port';
import { withTag } from '../../src/operations/with-tag';
import { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import { SimulatedReader } from '../../src/simulator/simulated-reader';

/** ms after which `until` gives up. A run against a slow reader raises it. */
export const waiting = { limit: 15000 };

/** Polls until `condition` gives something truthy. */
export async function until(condition, what = String(condition), limit = waiting.limit) {
  for (const deadline = Date.now() + limit; ;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

/** The error that a promise rejects with. */
export function failureOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, and got ${JSON.stringify(value)}`)),
    (error) => error,
  );
}

const open = new Set<Reader>();

/** Closes every rig. Use it as `afterEach(closeRigs)`. */
export async function closeRigs() {
  const readers = [...open];
  open.clear();
  await Promise.all(readers.map((reader) => reader.close()));
}

/**
 * A connected Reader in front of a simulated one, in memory. `requests` collects the names of the commands that
 * the simulator hears from then on, and `heard` the requests whole.
 */
export async function rig(
  model,
  { settings = {}, quirks = undefined, baud = undefined, wireTime = false } = {},
) {
  const simulator = new SimulatedReader({ model, quirks, baud, wireTime });
  const chosen = parseSettings({
    port: 'simulator',
    model,
    timeout: 20,
    pollInterval: 2,
    settleTime: 0,
    ...settings,
  });
  const reader = new Reader('test', chosen, memoryPort('simulator', simulator));
  open.add(reader);
  await until(() => reader.state.phase === 'ready', `the ${model} to connect`);
  const requests = [];
  const heard = [];
  simulator.onRequest = (request) => {
    requests.push(request.name);
    heard.push(request);
  };
  const run =
    (intent) =>
    async (work, target = {}) =>
      (await withTag(reader, target, intent, work)).result;
  return { simulator, reader, requests, heard, reading: run('read'), changing: run('change') };
}
