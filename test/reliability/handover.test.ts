// One port that passes from one Reader to the next, as it does in a deploy.
import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { memoryPort } from '../../src/link/ports/memory-port';
import { sendSignals } from '../../src/operations/signal';
import { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { pause, timeUntil } from '../support/timed-rig';

let ports = 0;

function onOnePort(model, test) {
  return () =>
    inVirtualTime(async () => {
      const simulator = new SimulatedReader({ model, wireTime: true });
      const name = `port ${++ports}`;
      const port = { ...memoryPort(name, simulator), identity: () => name };
      const readers = [];
      const open = (more = {}) => {
        const reader = new Reader('door', parseSettings({ port: name, model, ...more }), port, {
          onDemand: true,
        });
        const [troubles, leftOn] = [[], []];
        reader.onState(({ error }) => error && troubles.push(error.message));
        reader.timedSignals.onLeftOn = (outputs) => leftOn.push(...outputs);
        readers.push(reader);
        const ready = () => timeUntil(() => reader.state.phase === 'ready');
        return { reader, troubles, leftOn, ready, release: reader.use() };
      };
      try {
        await test({ open, faults: simulator.faults, state: simulator.state });
      } finally {
        await Promise.all(readers.map((reader) => reader.close()));
      }
    });
}

describe('a port whose reader loses its users in a deploy', () => {
  for (const ms of [0, 400]) {
    it(
      `passes to the next without an error, when a reply takes ${ms} ms`,
      onOnePort('SL500F', async ({ open, faults }) => {
        faults.decide = () => ({ kind: 'delay', ms });
        const old = open();
        await old.ready();
        const stopLooking = old.reader.onLook(() => undefined);
        await pause(500);
        const next = open();
        const beep = sendSignals(next.reader, { beep: 100 });
        await pause(100);
        stopLooking();
        old.release();
        await beep;
        next.troubles.should.eql([]);
      }),
    );
  }

  it(
    'is said to be taken within a second if they stay',
    onOnePort('SL025', async ({ open }) => {
      await open().ready();
      const { troubles } = open();
      (await timeUntil(() => troubles.length > 0)).should.be.below(1000);
      troubles.should.match([/already used by/]);
    }),
  );
});

for (const [model, pulse, output, isOn] of [
  ['SL015B', { pins: { PA3: false } }, 'PA3', ({ pins }) => pins !== 0xff],
  ['SL500L', { led: 'green' }, 'led', ({ led }) => led !== 'off'],
]) {
  for (const [outage, begin, end] of [
    ['unplugged', (faults) => faults.unplug(), (faults) => faults.replug()],
    ['silent', (faults) => (faults.silent = true), (faults) => (faults.silent = false)],
  ]) {
    describe(`a timed ${output} on an ${model} that is ${outage} at a deploy`, () => {
      async function pulsing({ open, faults }, settings = {}) {
        const old = open(settings);
        await sendSignals(old.reader, { ...pulse, duration: 60_000 });
        begin(faults);
        return old;
      }

      it(
        'is switched back before the port closes, if the reader is soon back',
        onOnePort(model, async (line) => {
          const { reader, leftOn } = await pulsing(line);
          setTimeout(() => end(line.faults), 2400);
          await reader.close();
          [isOn(line.state), leftOn].should.eql([false, []]);
        }),
      );

      it(
        'is otherwise warned of, and switched back by the next reader on that port',
        onOnePort(model, async (line) => {
          const { reader, leftOn } = await pulsing(line, { timeout: 6000 });
          const start = performance.now();
          await reader.close();
          (performance.now() - start).should.be.below(13_000);
          [isOn(line.state), leftOn].should.eql([true, [output]]);
          line.open();
          await pause(20_000);
          end(line.faults);
          await timeUntil(() => !isOn(line.state));
        }),
      );
    });
  }
}

describe('a timed LED that the next reader has no pin for', () => {
  it(
    'is dropped',
    onOnePort('SL015B', async ({ open, faults }) => {
      const old = open({ ledPin: 'PA3' });
      await sendSignals(old.reader, { led: 'on', duration: 60_000 });
      faults.unplug();
      await old.reader.close();
      faults.replug();
      const { reader, ready } = open();
      await ready();
      await sendSignals(reader, { pins: { PA4: false } });
      reader.timedSignals.hasPending.should.be.false();
    }),
  );
});
