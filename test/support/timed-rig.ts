import { inVirtualTime, pause } from '../../bench/reliability/virtual-time';
import { memoryPort } from '../../src/link/ports/memory-port';
import { readBlocks } from '../../src/operations/read';
import { watchTags } from '../../src/operations/watch';
import { withTag } from '../../src/operations/with-tag';
import { writeBlocks } from '../../src/operations/write';
import { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { until } from './rig';

export { pause };

/** One model of each family, with the names that its table gives to a read, a write and a look. */
export const FAMILIES = [
  { model: 'SL015B', tagType: 'icode-sli', read: 'readBlocks', write: 'writeBlock', look: 'getTagInfo' },
  { model: 'SL013', tagType: 'mifare-classic-1k', read: 'readBlock', write: 'writeBlock', look: 'select' },
  { model: 'SL500F', tagType: 'mifare-classic-1k', read: 'readBlock', write: 'writeBlock', look: 'request' },
  { model: 'SL500D', tagType: 'icode-sli', read: 'readBlocks', write: 'writeTagBlock', look: 'inventory' },
  { model: 'SL025', tagType: 'mifare-classic-1k', read: 'readBlock', write: 'writeBlock', look: 'select' },
];

/** How many virtual ms it takes until `condition` holds. */
export async function timeUntil(condition) {
  const start = performance.now();
  await until(condition, String(condition), 60000);
  return performance.now() - start;
}

/** As a serial server shows it: the rate is the reader's, and not ours to set. */
function behindServer(simulator) {
  return { connect: (events) => ({ ...simulator.connect(events), setBaud: undefined }) };
}

/** `replyDelay` is the ms that the reader takes over every reply. */
function build({ model, tagType, quirks, baud, settings, prepare, replyDelay, isRemote }) {
  const simulator = new SimulatedReader({ model, quirks, baud, wireTime: true });
  const chip = tagType && simulator.place({ tagType });
  const requests = [];
  simulator.onRequest = ({ name }) => requests.push(name);
  if (replyDelay) simulator.faults.decide = () => ({ kind: 'delay', ms: replyDelay });
  prepare?.(simulator);
  const reader = new Reader(
    'test',
    parseSettings({ port: 'simulator', ...settings }),
    memoryPort('simulator', isRemote ? behindServer(simulator) : simulator),
  );
  const use = async (intent, work, target = {}) => (await withTag(reader, target, intent, work)).result;
  return {
    simulator,
    faults: simulator.faults,
    chip,
    reader,
    requests,
    use,
    count: (name) => requests.filter((each) => each === name).length,
    isReady: () => reader.state.phase === 'ready',
    blockOf: (block, tag = chip) => tag.memory.subarray(block * tag.blockSize, (block + 1) * tag.blockSize),
    read: (block, target?) =>
      use('read', async (session) => (await readBlocks(session, { block, count: 1 })).data, target),
    write: (block, data, target?) =>
      use('change', (session) => writeBlocks(session, { block, data }), target),
    /** Gives the list that the events go into, as "arrived UID". */
    watch() {
      const events = [];
      watchTags(reader, { hold: 250, repeat: 0 }, ({ event, tag }) => events.push(`${event} ${tag.uid}`));
      return events;
    },
  };
}

/** A test on a reader with the default settings, in virtual time: its clock is exact, and waiting is free. */
export function timed(options, test) {
  return () =>
    inVirtualTime(async () => {
      const rig = build(options);
      try {
        if (!options.unconnected) await timeUntil(rig.isReady);
        if (!options.unconnected) rig.requests.length = 0;
        await test(rig);
      } finally {
        await rig.reader.close();
      }
    });
}
