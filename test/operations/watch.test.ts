import { Presence, watchTags } from '../../src/operations/watch';
import { forPairs } from '../support/pairs';
import { until } from '../support/rig';

/** Each look is a time and a text with a letter for each tag. */
function eventsOf(options, looks) {
  const presence = new Presence({ hold: 250, repeat: 0, ...options });
  return looks.flatMap(([now, uids]) => {
    if (uids === undefined) return presence.interrupt() ?? [];
    const events = presence.see(
      [...uids].map((uid) => ({ uid })),
      now,
    );
    return events.map(({ event, tag, isRepeat, presentFor }) =>
      [now, tag.uid, isRepeat ? 'repeated' : event, presentFor].join(' ').trim(),
    );
  });
}

describe('presence', () => {
  it('counts absence from the first look that misses the tag', () => {
    eventsOf({}, [
      [0, 'a'],
      [1000, ''],
      [1249, ''],
      [1250, ''],
      [2000, ''],
    ]).should.eql(['0 a arrived', '1250 a left 1000']);
  });

  it('does not flap when looks miss a resting tag', () => {
    eventsOf({}, [
      [0, 'a'],
      [100, ''],
      [300, ''],
      [340, 'a'],
      [400, ''],
      [600, 'a'],
    ]).should.eql(['0 a arrived']);
  });

  it('reports both sides of a swap, the departure first when they fall in one look', () => {
    eventsOf({ hold: 0 }, [
      [0, 'a'],
      [50, 'b'],
    ]).should.eql(['0 a arrived', '50 a left 50', '50 b arrived']);
    eventsOf({}, [
      [0, 'a'],
      [50, 'b'],
      [300, 'b'],
    ]).should.eql(['0 a arrived', '50 b arrived', '300 a left 50']);
  });

  it('repeats a tag only while it is seen, and times the whole visit', () => {
    eventsOf({ repeat: 100 }, [
      [0, 'a'],
      [99, 'a'],
      [100, 'a'],
      [150, 'a'],
      [210, ''],
      [335, ''],
      [460, ''],
    ]).should.eql(['0 a arrived', '100 a repeated', '460 a left 210']);
  });

  it('does not count time without a link as absence', () => {
    eventsOf({}, [[0, 'a'], [50, ''], [60], [9000, ''], [9050, 'a']]).should.eql(['0 a arrived']);
  });

  /** Looks every `step` ms from `from` up to `to`. */
  const looks = (from, to, uids, step = 50) =>
    Array.from({ length: (to - from) / step + 1 }, (_, n) => [from + n * step, uids]);

  it('counts a stall as one look, however long the hold', () => {
    const stalled = (until) => [...looks(0, 500, 'a'), [550, ''], ...looks(9000, until, '')];
    eventsOf({ interval: 50 }, [...stalled(9150), [9200, 'a']]).should.eql(['0 a arrived']);
    eventsOf({ interval: 50 }, stalled(9500)).should.eql(['0 a arrived', '9200 a left 550']);
    eventsOf({ interval: 50, hold: 2000 }, stalled(12000)).should.eql(['0 a arrived', '10950 a left 550']);
  });

  it('takes three misses from a slow reader, and two where polls are rarer than the hold', () => {
    const slow = [...looks(0, 4000, 'a', 800), ...looks(4800, 8000, '', 800)];
    eventsOf({ interval: 50 }, slow).should.eql(['0 a arrived', '6400 a left 4800']);
    eventsOf({ interval: 800 }, slow).should.eql(['0 a arrived', '5600 a left 4800']);
  });

  it('takes an inherited tag for tapped once it has been away', () => {
    const restingAfter = (absence) => {
      const presence = new Presence({ hold: 250, repeat: 0, interval: 50, inherited: ['a'] });
      looks(0, absence, '')
        .flatMap(([now]) => presence.see([], now))
        .should.eql([]);
      return presence.see([{ uid: 'a' }], absence + 50)[0].isResting;
    };
    [restingAfter(200), restingAfter(250)].should.eql([true, false]);
  });

  forPairs(
    'sees a tag arrive once, and leave once',
    () => true,
    async (on, { uid }) => {
      const events = [];
      let looks = 0;
      watchTags(on.reader, { hold: 0, repeat: 0 }, ({ event, tag }) => events.push(`${tag.uid} ${event}`));
      on.reader.onLook((tags) => tags?.length && ++looks === 4 && on.simulator.remove());
      await until(() => events.length >= 2);
      events.should.eql([`${uid} arrived`, `${uid} left`]);
      looks.should.equal(4);
    },
    { settings: { pollInterval: 0 } },
  );
});
