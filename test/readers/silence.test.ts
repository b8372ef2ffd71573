import { failureOf } from '../support/rig';
import { pause, timed, timeUntil } from '../support/timed-rig';

/** A silent SL025 whose port notes when it is opened. */
function silent(test) {
  return () => {
    const openings = [];
    const prepare = (simulator) => {
      const connect = simulator.connect.bind(simulator);
      simulator.connect = (...given) => openings.push(performance.now()) && connect(...given);
      simulator.faults.silent = true;
    };
    const settings = { model: 'SL025', baud: 115200 };
    const options = { model: 'SL025', tagType: 'mifare-classic-1k', settings, prepare, unconnected: true };
    return timed(options, (rig) => test(rig, openings))();
  };
}

describe('the port of a silent reader', () => {
  it(
    'stays open, but for a fresh start at intervals that double',
    silent(async (rig, openings) => {
      await pause(16 * 60_000);
      openings.map((time) => Math.round(time / 60_000)).should.eql([0, 1, 3, 7, 15]);
      rig.faults.silent = false;
      (await timeUntil(rig.isReady)).should.be.below(1000);
    }),
  );

  it(
    'stays open however often the reader comes and goes',
    silent(async (rig, openings) => {
      for (let outage = 0; outage < 30; outage++) {
        rig.faults.silent = false;
        await timeUntil(rig.isReady);
        rig.faults.silent = true;
        (await failureOf(rig.read(4))).code.should.equal('TIMEOUT');
      }
      [rig.reader.counters.connections, openings.length].should.eql([30, 1]);
    }),
  );
});
