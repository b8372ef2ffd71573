import { sendSignals } from '../../src/operations/signal';
import { failureOf } from '../support/rig';
import { FAMILIES, pause, timed, timeUntil } from '../support/timed-rig';

const IS_EXHAUSTIVE = Boolean(process.env.STRONGLINK_EXHAUSTIVE);
const OUTAGE_LENGTHS = IS_EXHAUSTIVE
  ? [5, 300, 900, 1600, 2400, 3100, 4700, 7300, 11000, 30000]
  : [5, 900, 2400, 4700, 11000];
const OUTAGES = {
  'a pulled cable': [(faults) => faults.unplug(), (faults) => faults.replug()],
  'silence with the port open': [(faults) => (faults.silent = true), (faults) => (faults.silent = false)],
  'a power cut': [(faults) => faults.powerCut(1e9), (faults) => faults.powerCut(0)],
};

for (const family of FAMILIES) {
  describe(`outages: ${family.model}`, () => {
    for (const [name, [begin, end]] of Object.entries(OUTAGES)) {
      it(
        `is in use within 2 s of ${name} of any length, and a resting tag does not arrive again`,
        timed(family, async (rig) => {
          const events = rig.watch();
          await timeUntil(() => events.length > 0);
          for (const length of OUTAGE_LENGTHS) {
            begin(rig.faults);
            await pause(length);
            if (length > 3000) rig.isReady().should.be.false();
            end(rig.faults);
            (await timeUntil(() => rig.read(4).catch(() => false))).should.be.below(2000);
            await pause(500);
          }
          events.should.eql([`arrived ${rig.chip.tag.uid}`]);
        }),
      );
    }

    it(
      'serves the first message after a power cut that nobody noticed',
      timed(family, async (rig) => {
        await rig.read(4);
        rig.faults.powerCut(50);
        await pause(60000);
        (await rig.read(4)).should.eql(rig.blockOf(4));
        if (family.model.startsWith('SL500')) rig.simulator.state.baud.should.equal(115200);
      }),
    );

    it(
      'fails waiting messages at once when the cable is pulled, and sends nothing old afterwards',
      timed(family, async (rig) => {
        const data = Buffer.alloc(rig.chip.blockSize, 9);
        const queued = [
          rig.read(4),
          rig.write(5, data),
          rig.write(6, data, { uid: '01020304', wait: 60000 }),
        ].map(failureOf);
        const start = performance.now();
        rig.faults.unplug();
        const errors = [...(await Promise.all(queued)), await failureOf(rig.write(5, data))];
        (performance.now() - start).should.be.below(5);
        for (const error of errors) error.should.match({ code: 'DISCONNECTED', message: /simulator/ });
        rig.faults.replug();
        await pause(5000);
        rig.count(family.write).should.equal(0);
      }),
    );

    it(
      'fails a message that is waiting for its tag when the cable is pulled',
      timed(family, async (rig) => {
        rig.simulator.remove();
        const waiting = failureOf(rig.read(4, { wait: 60000 }));
        await pause(1000);
        rig.faults.unplug();
        const start = performance.now();
        (await waiting).code.should.equal('DISCONNECTED');
        (performance.now() - start).should.be.below(100);
      }),
    );

    it(
      'settles a change that was sent before closing, and makes no further one',
      timed(family, async (rig) => {
        const data = Buffer.alloc(rig.chip.blockSize, 3);
        rig.faults.once('dropReply', { command: family.write });
        const first = rig.write(4, data);
        const second = failureOf(rig.write(5, data));
        await timeUntil(() => rig.count(family.write) === 1);
        await rig.reader.close();
        (await first).count.should.equal(1);
        (await second).code.should.equal('DISCONNECTED');
        rig.count(family.write).should.equal(1);
      }),
    );
  });
}

describe('outages and signals', () => {
  it(
    'turns a timed signal off after an outage that its time fell in',
    timed({ model: 'SL500L' }, async (rig) => {
      await sendSignals(rig.reader, { led: 'green', duration: 1000 });
      rig.faults.unplug();
      await pause(3000);
      rig.simulator.state.led.should.equal('green');
      rig.faults.replug();
      (await timeUntil(() => rig.simulator.state.led === 'off')).should.be.below(2000);
    }),
  );

  it(
    'keeps sending the end of a signal until it is answered',
    timed({ model: 'SL500L' }, async (rig) => {
      await sendSignals(rig.reader, { led: 'green', duration: 100 });
      rig.faults.once('dropRequest', { command: 'setLed', times: 4 });
      await timeUntil(() => rig.simulator.state.led === 'off');
      rig.count('setLed').should.equal(6);
    }),
  );

  for (const model of ['SL013', 'SL500F']) {
    it(
      `keeps the antenna of an ${model} off over a replug and a power cut`,
      timed({ model, tagType: 'mifare-classic-1k' }, async (rig) => {
        await sendSignals(rig.reader, { antenna: false });
        const events = rig.watch();
        rig.faults.unplug();
        rig.faults.replug();
        await pause(3000);
        rig.faults.powerCut(100);
        rig.faults.once('dropReply', { command: 'setAntenna', skip: 2 });
        await pause(8000);
        rig.simulator.state.antenna.should.be.false();
        events.should.eql([]);
        await sendSignals(rig.reader, { antenna: true });
        (await timeUntil(() => events.length === 1)).should.be.below(300);
      }),
    );
  }

  it(
    'notices a power cut that leaves an SL500F at the same rate in another mode',
    timed(
      { model: 'SL500F', tagType: 'icode-sli', settings: { baud: 19200, technologies: ['iso15693'] } },
      async (rig) => {
        const events = rig.watch();
        await timeUntil(() => events.length === 1);
        rig.faults.powerCut(0);
        await pause(3000);
        events.length.should.equal(1);
        rig.simulator.remove();
        await pause(3000);
        rig.faults.powerCut(0);
        rig.simulator.place(rig.chip);
        (await timeUntil(() => events.length === 3)).should.be.below(2000);
      },
    ),
  );
});

describe('a flood', () => {
  for (const family of FAMILIES.filter(
    ({ model }) => IS_EXHAUSTIVE || ['SL015B', 'SL500F'].includes(model),
  )) {
    it(
      `${family.model}: serves 1,000 messages in order, refuses the rest, and still reports tags`,
      timed(family, async (rig) => {
        const served = [];
        const outcomes = Array.from({ length: IS_EXHAUSTIVE ? 10_000 : 1100 }, (_, at) =>
          rig.read(4).then(
            () => void served.push(at),
            ({ code }) => code,
          ),
        );
        const events = rig.watch();
        await timeUntil(() => events.length > 0);
        served.length.should.be.below(20);
        const codes = await Promise.all(outcomes);
        served.should.eql([...Array(1000).keys()]);
        [...new Set(codes.slice(1000))].should.eql(['BUSY']);
      }),
    );
  }
});
