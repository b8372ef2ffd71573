import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { servePty } from '../../scripts/pty-reader';
import { memoryPort } from '../../src/link/ports/memory-port';
import { runCommands } from '../../src/operations/command';
import { readBlocks } from '../../src/operations/read';
import { withTag } from '../../src/operations/with-tag';
import { writeBlocks } from '../../src/operations/write';
import { sl500Commands } from '../../src/protocol/commands/sl500';
import { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { cleanUp, closedLater, readerOn, serveTcp } from '../support/port-rig';
import { failureOf } from '../support/rig';
import { pause, timeUntil } from '../support/timed-rig';

const IDS = ['0001', '00AA'];
const UIDS = ['0A0A0A0A', '0B0B0B0B'];

/** Two SL500s that hear the same bytes, each with a card of its own. */
function twoOnOneLine(wireTime = false) {
  const simulators = ['SL500L', 'SL500F'].map((model) => new SimulatedReader({ model, wireTime }));
  const cards = simulators.map((simulator, at) => {
    simulator.state.deviceId = IDS[at];
    const card = simulator.place({ tagType: 'mifare-classic-1k', uid: UIDS[at] });
    card.memory.fill(at + 1, 64, 80);
    return card;
  });
  const bus = {
    openings: 0,
    faults: { replug() {} },
    connect(host, baud) {
      const all = simulators.map((simulator) => simulator.connect(host, baud));
      const toAll = (name) => (value) => all.forEach((connection) => connection[name](value));
      bus.openings++;
      return { write: toAll('write'), setBaud: toAll('setBaud'), close: toAll('close') };
    },
  };
  return { simulators, cards, bus };
}

const read = async (reader) =>
  (await withTag(reader, {}, 'read', (session) => readBlocks(session, { block: 4, count: 1 }))).result;
const readsOwnCard = async (reader, at) =>
  (await read(reader)).should.match({ uid: UIDS[at], data: Buffer.alloc(16, at + 1) });

function onBus(test) {
  return () =>
    inVirtualTime(async () => {
      const line = twoOnOneLine(true);
      const port = { ...memoryPort('bus', line.bus), identity: () => 'bus' };
      const readers = [];
      const open = (deviceId, more = {}) =>
        readers[
          readers.push(new Reader(deviceId, parseSettings({ port: 'bus', deviceId, ...more }), port)) - 1
        ];
      try {
        await test({ ...line, open });
      } finally {
        await Promise.all(readers.map((reader) => reader.close()));
      }
    });
}

describe('two SL500s on one line', () => {
  afterEach(cleanUp);

  for (const [title, serve] of [
    ['a serial port', async (bus) => closedLater(servePty(bus)).path],
    ['a serial server', async (bus) => `tcp://127.0.0.1:${(await serveTcp(bus)).port}`],
  ]) {
    it(`share ${title}`, async () => {
      const { bus } = twoOnOneLine();
      const port = await serve(bus);
      const rigs = IDS.map((deviceId) => readerOn(port, { deviceId }));
      await Promise.all(rigs.map(({ ready }) => ready()));
      await Promise.all([0, 1, 0, 1].map((at) => readsOwnCard(rigs[at].reader, at)));
      await rigs[0].reader.close();
      await readsOwnCard(rigs[1].reader, 1);
      bus.openings.should.equal(1);
    });
  }

  it(
    'each write to their own card, also at different rates, and are left at 19200',
    onBus(async ({ open, cards, simulators }) => {
      const readers = [open(IDS[0]), open(IDS[1], { baud: 38400 })];
      const data = [7, 8].map((byte) => Buffer.alloc(32, byte));
      await Promise.all(
        readers.map((reader, at) =>
          withTag(reader, {}, 'change', (session) => writeBlocks(session, { block: 5, data: data[at] })),
        ),
      );
      cards.map(({ memory }) => memory.subarray(80, 112)).should.eql(data);
      simulators.map(({ state }) => state.baud).should.eql([115200, 38400]);
      for (const reader of readers) await reader.close();
      simulators.map(({ state }) => state.baud).should.eql([19200, 19200]);
    }),
  );

  it(
    "never take the other's late reply for their own",
    onBus(async ({ open, simulators }) => {
      const readers = IDS.map((id) => open(id));
      await Promise.all(readers.map(readsOwnCard));
      // The first one's block arrives while the second waits for its own.
      simulators[0].faults.once('delay', { command: 'readBlock', ms: 700 });
      simulators[1].faults.once('delay', { command: 'readBlock', ms: 400 });
      const command = (reader) =>
        reader.run(({ channel }) => channel.ask(sl500Commands.readBlock, { block: 4 }));
      const answers = await Promise.all(readers.map(command));
      answers.map(({ data }) => data[0]).should.eql([1, 2]);
    }),
  );

  it(
    'are found when slow, the second while the first is at work',
    onBus(async ({ open, simulators }) => {
      for (const { faults } of simulators) faults.decide = () => ({ kind: 'delay', ms: 400 });
      const first = open(IDS[0]);
      first.onLook(() => undefined);
      await readsOwnCard(first, 0);
      await readsOwnCard(open(IDS[1]), 1);
      first.counters.should.match({ connections: 1, timeouts: 0 });
    }),
  );

  it(
    'go on while the other is without power, and find it again',
    onBus(async ({ open, simulators, bus }) => {
      const readers = IDS.map((id) => open(id));
      await Promise.all(readers.map(readsOwnCard));
      simulators[1].faults.powerCut(1e9);
      (await failureOf(read(readers[1]))).code.should.equal('TIMEOUT');
      for (let second = 0; second < 90; second++) {
        (await timeUntil(() => readsOwnCard(readers[0], 0))).should.be.below(1200);
        await pause(1000);
      }
      readers[1].state.error.message.should.match(/device id is 00AA/);
      simulators[1].faults.powerCut(0);
      (await timeUntil(() => readers[1].state.phase === 'ready')).should.be.below(6000);
      [bus.openings, readers[0].counters.connections].should.eql([1, 1]);
    }),
  );

  it(
    'keep their ids',
    onBus(async ({ open }) => {
      const readers = IDS.map((id) => open(id));
      const order = runCommands(readers[0], [{ command: 'setDeviceId', deviceId: IDS[1] }]);
      (await failureOf(order)).code.should.equal('UNSUPPORTED');
    }),
  );

  it(
    'admit no reader that could get their answers, and are not kept out by one',
    onBus(async ({ open }) => {
      await readsOwnCard(open(IDS[0]), 0);
      for (const intruder of [open('0000'), open(IDS[0]), open('0003', { model: 'SL025' })])
        (await failureOf(read(intruder))).message.should.match(
          /already used by the reader "0001".*device id/,
        );
      await readsOwnCard(open(IDS[1]), 1);
    }),
  );
});
