import { watchTags } from '../../src/operations/watch';
import { FAMILIES, pause, timed, timeUntil } from '../support/timed-rig';

function watch({ reader }, options = {}) {
  const events = [];
  const stop = watchTags(reader, { hold: 250, repeat: 0, ...options }, ({ event, isResting }) =>
    events.push(isResting ? 'resting' : event),
  );
  return { events, stop };
}

/** Takes the tag away for this many looks. */
async function hide({ simulator, reader, chip }, looks) {
  simulator.remove();
  const stop = reader.onLook((tags) => tags?.length === 0 && --looks === 0 && simulator.place(chip));
  await timeUntil(() => looks <= 0);
  stop();
}

const OTHER_TECHNOLOGIES = ['icode-sli', 'iso14443b', 'srix4k'].map((tagType) => ({
  model: 'SL500F',
  tagType,
}));

for (const family of [...FAMILIES, ...OTHER_TECHNOLOGIES]) {
  describe(`a resting ${family.tagType} on an ${family.model}`, () => {
    it(
      'is marked for each new watch, and not when it is tapped again',
      timed(family, async (rig) => {
        const first = watch(rig);
        await pause(1000);
        const second = watch(rig);
        await pause(1000);
        rig.simulator.remove();
        await pause(1000);
        rig.simulator.place(rig.chip);
        await pause(1500);
        first.events.should.eql(['resting', 'left', 'arrived']).and.eql(second.events);
      }),
    );

    it(
      'is marked though the reader connects late, and stays through an outage',
      timed({ ...family, unconnected: true, prepare: ({ faults }) => faults.unplug() }, async (rig) => {
        const { events } = watch(rig);
        await pause(3000);
        rig.faults.replug();
        await timeUntil(() => events.length > 0);
        rig.faults.unplug();
        await pause(1000);
        rig.faults.replug();
        await timeUntil(rig.isReady);
        await pause(1500);
        events.should.eql(['resting']);
      }),
    );

    it(
      'is marked though the first look misses it',
      timed(family, async (rig) => {
        const { events } = watch(rig);
        await hide(rig, 1);
        await pause(1500);
        events.should.eql(['resting']);
      }),
    );

    it(
      'stays though the first look after an outage misses it, even with a hold of 0',
      timed(family, async (rig) => {
        const { events } = watch(rig, { hold: 0 });
        await pause(1000);
        rig.faults.unplug();
        await pause(1000);
        rig.faults.replug();
        await hide(rig, 1);
        await pause(1500);
        events.should.eql(['resting']);
      }),
    );

    it('is a tap if it comes just after the start, however rare the polls', async () => {
      for (const pollInterval of [50, 5000]) {
        await timed({ ...family, settings: { pollInterval } }, async (rig) => {
          rig.simulator.remove();
          rig.reader.onLook(() => undefined);
          await pause(700);
          const { events } = watch(rig);
          await pause(family.model === 'SL500F' ? 700 : 160);
          rig.simulator.place(rig.chip);
          await timeUntil(() => events.length > 0);
          events.should.eql(['arrived']);
        })();
      }
    });

    it(
      'is marked though the first look loses a reply',
      timed(family, async (rig) => {
        rig.faults.once('dropReply');
        const { events } = watch(rig);
        await timeUntil(() => events.length > 0);
        events.should.eql(['resting']);
      }),
    );
  });
}

for (const family of FAMILIES) {
  describe(`missed looks on an ${family.model}`, () => {
    it(
      'make no departure around a long operation',
      timed(family, async (rig) => {
        const { events } = watch(rig);
        await pause(1000);
        await hide(rig, 1);
        rig.simulator.remove();
        await rig.reader.run(() => pause(2000));
        await hide(rig, 1);
        await pause(1000);
        events.should.eql(['resting']);
      }),
    );

    it(
      'make no tap of a tag that the watch before had',
      timed(family, async (rig) => {
        const before = watch(rig);
        await pause(1000);
        const { events } = watch(rig, { inherited: before.stop() });
        await hide(rig, family.model === 'SL500F' ? 1 : 4);
        await pause(1000);
        events.should.eql(['resting']);
      }),
    );

    it(
      'make no tap of a tag that takes 80 ms to power up',
      timed(family, async (rig) => {
        rig.simulator.remove();
        const { events } = watch(rig);
        await pause(80);
        rig.simulator.place(rig.chip);
        await pause(1000);
        events.should.eql(['resting']);
      }),
    );
  });
}

describe('an SL500F on which one technology spoils every complete look', () => {
  it(
    'still reports the other tags, and marks a resting one',
    timed({ model: 'SL500F', tagType: 'icode-sli' }, async (rig) => {
      rig.faults.decide = ({ name }) => (name === 'requestB' ? { kind: 'dropReply' } : undefined);
      const { events } = watch(rig);
      await timeUntil(() => events.length > 0);
      await pause(5000);
      rig.simulator.place({ tagType: 'ntag213' });
      await timeUntil(() => events.length > 1);
      events.should.eql(['resting', 'arrived']);
    }),
  );
});
