// What must hold however slow the reader is. `npm run test:slow` runs all of test/operations in the same way.
import { readNdef, writeNdef, formatNdef } from '../../src/operations/ndef/ndef';
import { useValue } from '../../src/operations/value';
import { FAMILIES, pause, timed, timeUntil } from '../support/timed-rig';

const RECORDS = [{ recordType: 'url', data: 'https://example.com' }];

for (const replyDelay of [0, 30, 130, 400]) {
  for (const family of FAMILIES) {
    const options = { ...family, replyDelay };

    describe(`an ${family.model} that takes ${replyDelay} ms a reply`, () => {
      it(
        'writes, reads and keeps NDEF without a single retry',
        timed(options, async (rig) => {
          const data = Buffer.alloc(rig.chip.blockSize, 7);
          await rig.write(4, data);
          [await rig.read(4), rig.blockOf(4)].should.eql([data, data]);
          await rig.use('change', (session) => formatNdef(session, true));
          await rig.use('change', (session) => writeNdef(session, RECORDS));
          (await rig.use('read', readNdef)).records.should.eql(RECORDS);
          rig.reader.counters.should.match({ retries: 0, timeouts: 0, connections: 1 });
        }),
      );

      it(
        'makes a change once, though its reply is lost',
        timed(options, async (rig) => {
          rig.faults.once('dropReply', { command: family.write });
          await rig.write(5, Buffer.alloc(rig.chip.blockSize, 9));
          rig.count(family.write).should.equal(1);
          if (family.tagType !== 'mifare-classic-1k') return;
          const value = (request) =>
            rig.use('change', (session) => useValue(session, { block: 4, ...request }));
          await value({ operation: 'init', amount: 100 });
          rig.faults.once('dropReply', { command: 'decrement' });
          (await value({ operation: 'decrement', amount: 30 })).value.should.equal(70);
          [rig.faults.fired.dropReply, rig.count('decrement')].should.eql([2, 1]);
        }),
      );

      it(
        'reports a tag once, through a power cut and a pulled cable, and then its leaving',
        timed(options, async (rig) => {
          const events = rig.watch();
          await timeUntil(() => events.length > 0);
          rig.faults.powerCut(5000);
          await pause(5000);
          (await timeUntil(rig.isReady)).should.be.below(2000 + 12 * replyDelay);
          rig.faults.unplug();
          await pause(1000);
          rig.faults.replug();
          (await timeUntil(rig.isReady)).should.be.below(500 + 6 * replyDelay);
          await pause(3000);
          events.length.should.equal(1);
          rig.simulator.remove();
          await timeUntil(() => events.length > 1);
          events.should.eql([`arrived ${rig.chip.tag.uid}`, `left ${rig.chip.tag.uid}`]);
        }),
      );
    });
  }
}
