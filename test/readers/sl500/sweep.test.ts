import { listTags } from '../../../src/operations/info';
import { sendSignals } from '../../../src/operations/signal';
import { pause, timed, timeUntil } from '../../support/timed-rig';

const ONE_OF_EACH_MODE = ['mifare-classic-1k', 'icode-sli', 'iso14443b', 'at88rf020', 'srix4k', 'sr176'];

describe('an SL500F going round its modes', () => {
  for (const tagType of ONE_OF_EACH_MODE) {
    for (const quirks of [{}, { separateTypeBModes: true }, { settleMs: 45 }]) {
      it(
        `reports ${tagType} once, and its leaving, with ${JSON.stringify(quirks)}`,
        timed({ model: 'SL500F', quirks }, async (rig) => {
          const events = rig.watch();
          await pause(1234);
          const { tag } = rig.simulator.place({ tagType });
          (await timeUntil(() => events.length === 1)).should.be.below(550);
          await pause(5000);
          rig.simulator.remove();
          (await timeUntil(() => events.length === 2)).should.be.within(250, 1000);
          events.should.eql([`arrived ${tag.uid}`, `left ${tag.uid}`]);
        }),
      );
    }
  }

  it(
    'sees tags of three technologies side by side',
    timed({ model: 'SL500F' }, async (rig) => {
      const events = rig.watch();
      const uids = [];
      for (const tagType of ['icode-sli', 'ntag213', 'srix4k']) {
        uids.push(rig.simulator.place({ tagType }).tag.uid);
        (await timeUntil(() => events.length === uids.length)).should.be.below(1200);
      }
      await pause(5000);
      events.should.eql(uids.map((uid) => `arrived ${uid}`));
      (await listTags(rig.reader))
        .map(({ uid }) => uid)
        .sort()
        .should.eql(uids.sort());
    }),
  );

  it(
    'finds a slow tag for a message, with no watcher to help',
    timed({ model: 'SL500F', tagType: 'icode-sli', quirks: { settleMs: 45 } }, async (rig) => {
      (await rig.read(4)).should.eql(rig.blockOf(4));
    }),
  );

  it(
    'lets a message cut an idle round short, and still finds a slow tag under a flood',
    timed({ model: 'SL500F', quirks: { settleMs: 45 } }, async (rig) => {
      const events = rig.watch();
      await pause(1070);
      const start = performance.now();
      await sendSignals(rig.reader, { led: 'red' });
      (performance.now() - start).should.be.below(20);
      rig.simulator.place({ tagType: 'icode-sli' });
      let served = 0;
      const flood = Array.from({ length: 1000 }, () =>
        sendSignals(rig.reader, { led: 'off' }).then(() => served++),
      );
      await timeUntil(() => events.length === 1);
      served.should.be.below(500);
      await Promise.all(flood);
      events.length.should.equal(1);
    }),
  );

  it(
    'looks only for the chosen technologies, and then stays in one mode',
    timed(
      { model: 'SL500F', tagType: 'mifare-classic-1k', settings: { technologies: 'iso15693' } },
      async (rig) => {
        const events = rig.watch();
        await pause(900);
        events.should.eql([]);
        rig.count('setMode').should.equal(1);
      },
    ),
  );

  it(
    'needs no change of mode for an operation on a resting tag',
    timed({ model: 'SL500F', tagType: 'icode-sli' }, async (rig) => {
      rig.watch();
      await pause(1000);
      const modeChanges = [];
      rig.reader.onTrace(({ name, poll }) => name === 'setMode' && modeChanges.push(poll));
      for (let n = 0; n < 30; n++) await pause(7 * n).then(() => rig.read(4));
      [...new Set(modeChanges)].should.eql([true]);
    }),
  );
});

describe('several ISO 15693 tags on an SL500', () => {
  const uids = (count, step) =>
    Array.from({ length: count }, (_, n) => `E00401000000${(0x1000 + n * step).toString(16).toUpperCase()}`);

  for (const [name, present, quirks] of [
    ['nine', uids(9, 1), {}],
    ['three that collide', uids(3, 16), { inventoryCollisions: true }],
  ]) {
    it(
      `reports ${name} once each, though polls miss and lose`,
      timed({ model: 'SL500D', quirks }, async (rig) => {
        for (const uid of present) rig.simulator.place({ uid });
        const events = rig.watch();
        await timeUntil(() => events.length === present.length);
        rig.faults.once('missTag', { command: 'resetToReady', times: 2 });
        rig.faults.once('dropReply', { command: 'stayQuiet', skip: 5 });
        await pause(5000);
        events.toSorted().should.eql(present.map((uid) => `arrived ${uid}`));
      }),
    );
  }

  it(
    'wakes a tag that it silenced, even if the cable is pulled in between',
    timed({ model: 'SL500D', tagType: 'icode-sli' }, async (rig) => {
      rig.faults.decide = ({ name }) =>
        void (name === 'stayQuiet' && setImmediate(() => rig.faults.unplug()));
      await listTags(rig.reader).should.be.rejected();
      rig.faults.clear();
      await timeUntil(() => !rig.isReady());
      rig.faults.replug();
      await timeUntil(rig.isReady);
      (await rig.read(4)).should.eql(rig.blockOf(4));
    }),
  );

  it(
    'takes the power from a tag that will not wake',
    timed({ model: 'SL500D', tagType: 'icode-sli' }, async (rig) => {
      rig.faults.once('missTag', { command: 'resetToReady', skip: 1, times: 99 });
      await listTags(rig.reader);
      (await listTags(rig.reader)).length.should.equal(1);
    }),
  );

  it(
    'never silences a tag that has no command to wake it',
    timed({ model: 'SL500D', tagType: 'icode-sli', quirks: { antennaOffKeepsState: true } }, async (rig) => {
      rig.faults.once('missTag', { command: 'resetToReady', times: 999 });
      rig.watch();
      await rig.write(4, Buffer.alloc(4, 1));
      await pause(2000);
      (await rig.read(4)).should.eql(Buffer.alloc(4, 1));
      rig.count('stayQuiet').should.equal(0);
    }),
  );
});
