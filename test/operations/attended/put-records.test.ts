import { parseRecords } from '../../../src/formats/ndef/records';
import { putRecords } from '../../../src/operations/attended/put-records';
import { readNdef } from '../../../src/operations/ndef/ndef';
import { closeRigs } from '../../support/rig';
import { bench, formatted, pairsOf, writing } from '../ndef/support';

const LINK = 'https://a.de';
const putting = (records, consents) => (session) =>
  putRecords(session, parseRecords(records, 'records'), consents);
const always = () => true;
const neverAsked = () => {
  throw new Error('Consent was asked for.');
};

/** What stands in the way. The tag must be as it was. */
async function obstacleOn({ tag, changing }) {
  const before = Buffer.from(tag.memory);
  const { obstacle } = await changing(putting(LINK, () => false));
  tag.memory.should.eql(before);
  return obstacle;
}

describe('putting records on a tag', () => {
  afterEach(closeRigs);

  const onePerChip = new Map(pairsOf('classic', 'type2', 'vicinity').map(([model, type]) => [type, model]));
  for (const [type, model] of onePerChip) {
    it(`loses nothing without consent, and writes with it: ${type} on the ${model}`, async () => {
      const setup = await bench(model, type);
      const before = Buffer.from(setup.tag.memory);
      const first = await setup.changing(putting('x', () => false));
      if (first.outcome === 'refused') {
        first.obstacle.holds.should.equal('blank');
        setup.tag.memory.should.eql(before);
        await setup.changing(putting('x', always));
      }
      (await obstacleOn(setup)).should.match({ holds: 'records', records: [{ data: 'x' }] });
      (await setup.changing(putting(LINK, always))).should.eql({ outcome: 'written' });
      (await setup.reading(readNdef)).records.should.match([{ recordType: 'url', data: LINK }]);
      (await setup.changing(putting(LINK, neverAsked))).should.eql({ outcome: 'same' });
    });
  }

  for (const [model, type, formatting] of [
    ['SL025', 'mifare-ultralight', 'permanent'],
    ['SL025', 'mifare-classic-1k', 'keys'],
    ['SL015B', 'icode-sli', 'plain'],
  ]) {
    it(`tells a blank ${type} from one with data, and what formatting does to it`, async () => {
      const setup = await bench(model, type);
      (await obstacleOn(setup)).should.eql({ holds: 'blank', formatting });
      setup.put(13, '01');
      (await obstacleOn(setup)).should.eql({ holds: 'data', formatting });
    });

    it(`does not format a ${type} for a message that will not fit`, async () => {
      const setup = await bench(model, type);
      await setup.refused(putting('x'.repeat(720), always), 'NO_SPACE', /Nothing was written/);
    });
  }

  it('does not take a card that no key opens for a blank one', async () => {
    const setup = await bench('SL025', 'mifare-classic-1k');
    setup.put(11, '123456789ABC FF078069 123456789ABC');
    (await obstacleOn(setup)).holds.should.equal('data');
  });

  it('asks nothing about a tag that is read-only, too small, or cannot be formatted', async () => {
    const setup = await formatted('SL025', 'ntag213');
    await setup.changing(writing('old'));
    await setup.refused(putting('x'.repeat(140), neverAsked), 'NO_SPACE', /Nothing was written/);
    setup.put(3, 'E110120F');
    await setup.refused(putting(LINK, neverAsked), 'WRITE_FAILED', /read-only/);
    const used = await bench('SL025', 'mifare-ultralight');
    used.put(3, '000000FF');
    await used.refused(putting(LINK, neverAsked), 'BAD_DATA', /cannot be formatted/);
  });

  it('asks before it replaces a message that cannot be read', async () => {
    const setup = await formatted('SL025', 'ntag213');
    setup.put(4, '0303D101 40FE0000');
    (await obstacleOn(setup)).holds.should.equal('damage');
    await setup.changing(putting(LINK, always));
    (await setup.reading(readNdef)).records.should.match([{ data: LINK }]);
  });

  it('offers to format a card whose directory is damaged, since no write alone would mend it', async () => {
    const setup = await formatted('SL025', 'mifare-classic-1k');
    setup.tag.memory[16] ^= 0xff;
    (await obstacleOn(setup)).should.eql({ holds: 'data', formatting: 'keys' });
    await setup.changing(putting(LINK, always));
    (await setup.reading(readNdef)).records.should.match([{ data: LINK }]);
  });

  for (const model of ['SL025', 'SL500L']) {
    it(`never writes to a tag that takes the place of an empty one, at any exchange of the ${model}`, async () => {
      const setup = await formatted(model, 'ntag213');
      const { simulator, tag, changing } = setup;
      const empty = Buffer.from(tag.memory);
      simulator.remove();
      const other = simulator.place({ tagType: 'ntag213', uid: '04AAAAAAAAAAAA' });
      await changing(writing('keep'));
      const kept = Buffer.from(other.memory);
      let swaps = 0;
      for (let isSwapped = true; isSwapped; swaps++) {
        simulator.remove();
        empty.copy(simulator.place(tag).memory);
        let heard = 0;
        simulator.onRequest = () => heard++ === swaps && simulator.remove() && simulator.place(other);
        await changing(putting(LINK, neverAsked), { uid: tag.uid }).catch(({ code }) =>
          code.should.be.oneOf('NO_TAG', 'WRONG_TAG', 'OUTCOME_UNKNOWN'),
        );
        other.memory.should.eql(kept);
        isSwapped = heard > swaps;
      }
      swaps.should.be.above(5);
    });
  }
});
