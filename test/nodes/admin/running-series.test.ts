import { EventEmitter } from 'node:events';
import { hasSeries, RunningSeries, stepOf } from '../../../nodes/admin/running-series';
import { parseRecords } from '../../../src/formats/ndef/records';
import { failureOf } from '../../support/rig';
import { pause, timed } from '../../support/timed-rig';

/** The TLV of the link https://a.de, by the NFC Forum's URI record. */
const WRITTEN = Buffer.from('0309d101055504612e6465fe', 'hex');
const holdsLink = (chip) => chip.memory.includes(WRITTEN);

function series(title, test, { tagType = undefined, missedLooks = 0, ...allowed } = {}) {
  const run = async (rig) => {
    const { reader, simulator } = rig;
    const [events, page] = [new EventEmitter(), new AbortController()];
    const order = { records: parseRecords('https://a.de', 'records'), keys: { keys: [] }, ...allowed };
    const start = () => new RunningSeries(reader, order, events).start(page.signal);
    simulator.faults.once('missTag', { times: missedLooks });
    const { series: name, resting } = await start();
    const next = () => stepOf(name, (running) => running.next(page.signal));
    const stop = () => stepOf(name, (running) => running.end('stopped'));
    let serial = 0x10;
    const place = (tagType = 'ntag213') => simulator.place({ tagType, uid: `040102030405${serial++}` });
    const lift = async () => {
      simulator.remove();
      await next();
    };
    /** `prepare` gets the tag's memory first. Gives the outcome, and whether the tag has changed. */
    async function tap(tagType?, prepare?) {
      await lift();
      const chip = place(tagType);
      prepare?.(chip.memory);
      const before = Buffer.from(chip.memory);
      const { outcome } = (await next()).tap;
      const effect = holdsLink(chip) ? 'has the link' : 'is damaged';
      return `${outcome}, ${chip.memory.equals(before) ? 'untouched' : effect}`;
    }
    try {
      await test({ ...rig, events, page, resting, start, next, stop, place, lift, tap });
    } finally {
      await stop();
    }
    [hasSeries(reader), events.listenerCount('flows:stopping')].should.eql([false, 0]);
  };
  it(title, timed({ model: 'SL025', tagType }, run));
}

const withText = (memory) => memory.write('0308d101045402656e78fe', 16, 'hex');
const damaged = (memory) => memory.write('0303d10140fe', 16, 'hex');
const withData = (memory) => memory.write('ticket', 32);

describe('a series', () => {
  series('writes empty tags, skips all others, and counts', async ({ tap, stop }) => {
    (await tap()).should.equal('written, has the link');
    (await tap('ntag213', (memory) => WRITTEN.copy(memory, 16))).should.equal('same, untouched');
    (await tap('ntag213', withText)).should.equal('records, untouched');
    (await tap('ntag213', damaged)).should.equal('damage, untouched');
    (await tap('mifare-ultralight')).should.equal('blank, untouched');
    (await tap('ntag213', (memory) => (memory[15] = 0x0f))).should.equal('failed, untouched');
    (await stop()).should.eql({ counts: { written: 1, skipped: 4, failed: 1 }, ended: 'stopped' });
  });

  series(
    'replaces records when told to, which is no leave to format',
    async ({ tap }) => {
      for (const prepare of [withText, damaged])
        (await tap('ntag213', prepare)).should.equal('written, has the link');
      (await tap('mifare-ultralight')).should.equal('blank, untouched');
    },
    { overwrite: true },
  );

  series(
    'formats blank tags when told to, and never one with data',
    async ({ tap }) => {
      for (const tagType of ['mifare-ultralight', 'mifare-classic-1k']) {
        (await tap(tagType)).should.equal('written, has the link');
        (await tap(tagType, withData)).should.equal('data, untouched');
      }
    },
    { overwrite: true, format: true },
  );

  series(
    'leaves a tag that lay there already, though two looks missed it, alone until it is tapped, and then counts it once',
    async ({ chip, resting, simulator, next, lift }) => {
      resting.should.match([{ uid: chip.uid }]);
      await next();
      holdsLink(chip).should.be.false();
      await lift();
      simulator.place(chip);
      await next();
      (await next()).counts.should.eql({ written: 1, skipped: 0, failed: 0 });
    },
    { tagType: 'ntag213', missedLooks: 2 },
  );

  series('writes a tag that was pulled away at its next tap', async (rig) => {
    const { faults, simulator, place, next, lift } = rig;
    const chip = place();
    faults.once('pullAfter', { command: 'writePage' });
    (await next()).tap.outcome.should.equal('failed');
    await lift();
    simulator.place(chip);
    (await next()).tap.outcome.should.equal('written');
    holdsLink(chip).should.be.true();
  });

  series('is the only one on its reader', async ({ start, tap }) => {
    (await failureOf(start())).code.should.equal('BUSY');
    (await tap()).should.equal('written, has the link');
  });

  for (const [ended, when, cause] of [
    ['stopped', 'it is stopped', ({ stop }) => stop()],
    ['abandoned', 'its page leaves', ({ page }) => page.abort()],
    ['deployed', 'flows are deployed', ({ events }) => events.emit('flows:stopping')],
  ]) {
    series(`writes nothing more, and says why, when ${when}`, async (rig) => {
      const waiting = rig.next();
      await pause(100);
      await cause(rig);
      const chip = rig.place();
      [(await waiting).ended, (await rig.next()).ended].should.eql([ended, ended]);
      await pause(2000);
      holdsLink(chip).should.be.false();
    });
  }

  series('writes nothing while no page asks, and ends after 5 s of that', async (rig) => {
    const chip = rig.place();
    await pause(5100);
    hasSeries(rig.reader).should.be.false();
    (await rig.next()).ended.should.equal('abandoned');
    holdsLink(chip).should.be.false();
  });

  series('finishes and counts the tag in hand when it is stopped', async (rig) => {
    const chip = rig.place();
    const waiting = rig.next();
    while (rig.count('writePage') === 0) await pause(1);
    (await rig.stop()).counts.written.should.equal(1);
    (await waiting).tap.outcome.should.equal('written');
    holdsLink(chip).should.be.true();
  });

  series('ends 10 minutes after the last tag that it wrote', async ({ next, tap }) => {
    for (let second = 0; second < 5; second++) await next();
    await tap();
    const wroteAt = performance.now();
    let ended;
    while (!ended) ({ ended } = await next());
    ended.should.equal('idle');
    (performance.now() - wroteAt).should.be.within(600_000, 601_100);
  });
});
