import { pause, timed, timeUntil } from '../../support/timed-rig';

const SILENCES = {
  'the modes r and s': ({ name, data }) => name === 'setMode' && 'rs'.includes(data.toString()),
  'the ST and Infineon commands': ({ name }) => ['stSelect', 'srf55vInventory'].includes(name),
  'pass-through and the Ultralight C login': ({ name }) =>
    ['transceive', 'ultralightCChallenge'].includes(name),
  'the deselect commands': ({ name }) => ['deselect', 'at020Deselect'].includes(name),
};

describe('an SL500F that is silent to commands it lacks', () => {
  for (const [what, isLacking] of Object.entries(SILENCES)) {
    it(
      `still reports tags promptly without ${what}`,
      timed({ model: 'SL500F' }, async (rig) => {
        rig.faults.decide = (request) => (isLacking(request) ? { kind: 'dropRequest' } : undefined);
        const events = rig.watch();
        for (const tagType of Array(4).fill(['mifare-ultralight', 'icode-sli']).flat()) {
          await pause(1000);
          const { uid } = rig.simulator.place({ tagType }).tag;
          const from = events.length;
          (await timeUntil(() => events.slice(from).includes(`arrived ${uid}`))).should.be.below(1000);
          rig.simulator.remove();
          await pause(1000);
          rig.faults.unplug();
          rig.faults.replug();
        }
        rig.faults.fired.dropRequest.should.equal(6);
      }),
    );
  }

  it(
    'does not give up a command that has been answered',
    timed({ model: 'SL500F', tagType: 'srix4k' }, async (rig) => {
      await rig.read(16);
      rig.faults.once('dropReply', { command: 'stSelect', times: 3 });
      await rig.read(16).should.be.rejectedWith({ code: 'TIMEOUT' });
      (await rig.read(16)).should.eql(rig.blockOf(16));
    }),
  );
});

describe('an SL500F that is slow to answer some commands', () => {
  for (const ms of [130, 400]) {
    it(
      `goes on looking for ST tags when that takes ${ms} ms`,
      timed({ model: 'SL500F' }, async (rig) => {
        rig.faults.decide = ({ name }) => (name === 'stSelect' ? { kind: 'delay', ms } : undefined);
        const events = rig.watch();
        await timeUntil(() => rig.count('stSelect') > 6);
        rig.faults.clear();
        const { uid } = rig.simulator.place({ tagType: 'srix4k' }).tag;
        (await timeUntil(() => events.length > 0)).should.be.below(2000);
        events.should.eql([`arrived ${uid}`]);
      }),
    );
  }

  it(
    'sees the other technologies while one takes longer than the timeout',
    timed({ model: 'SL500F' }, async (rig) => {
      rig.faults.decide = ({ name }) => (name === 'stSelect' ? { kind: 'delay', ms: 700 } : undefined);
      const events = rig.watch();
      await pause(3000);
      for (const tagType of ['ntag213', 'icode-sli']) {
        rig.simulator.remove();
        const { uid } = rig.simulator.place({ tagType }).tag;
        (await timeUntil(() => events.includes(`arrived ${uid}`))).should.be.below(10_000);
      }
    }),
  );

  it(
    'takes the late answer itself, and so names an NTAG at first sight',
    timed({ model: 'SL500F', tagType: 'ntag215' }, async (rig) => {
      rig.faults.once('delay', { command: 'transceive', ms: 300 });
      (await rig.use('read', async ({ tag }) => tag.type)).should.equal('ntag215');
      rig.count('transceive').should.equal(1);
    }),
  );

  it(
    'comes back to a technology whose first replies were all lost',
    timed({ model: 'SL500F', settings: { pollInterval: 500 } }, async (rig) => {
      rig.faults.once('dropReply', { command: 'stSelect', times: 3 });
      const events = rig.watch();
      await timeUntil(() => rig.faults.fired.dropReply === 3);
      await pause(1000);
      rig.simulator.place({ tagType: 'srix4k' });
      (await timeUntil(() => events.length > 0)).should.be.within(25_000, 31_000);
    }),
  );
});
