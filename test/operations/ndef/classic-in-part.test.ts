import { readNdef } from '../../../src/operations/ndef/ndef';
import { closeRigs } from '../../support/rig';
import { bench, formatting, pullAtEveryStep, writing } from './support';

const FF = 'FFFFFFFFFFFF';
const NDEF_TRAILER = `D3F7D3F7D3F77F078840${FF}`;

/** As Adafruit's PN532 library leaves a card: every sector listed, and only those it wrote to prepared. */
async function inPart(model, prepared = [1], tagType = 'mifare-classic-1k') {
  const setup = await bench(model, tagType);
  setup.put(1, `1401${'03E1'.repeat(15)}A0A1A2A3A4A5787788C1${FF}`);
  for (const sector of prepared) setup.put(sector * 4 + 3, NDEF_TRAILER);
  if (prepared.includes(1)) setup.put(4, '0000 0309 D1010555 04 612E6263 FE');
  return setup;
}

describe('a Mifare Classic whose directory lists sectors that are not prepared', () => {
  afterEach(closeRigs);

  for (const model of ['SL013', 'SL031', 'SL500L']) {
    it(`has the capacity that is there, until format with confirm cures it, on an ${model}`, async () => {
      const { reading, changing, refused, put, got } = await inPart(model);
      put(62, '5EC2E7');
      (await reading(readNdef)).should.match({ capacity: 44, records: [{ data: 'https://a.bc' }] });
      await refused(writing('x'.repeat(38)), 'NO_SPACE', /holds 44.*sector 2.*format, with confirm/);
      await changing(writing('x'.repeat(37)));
      (await changing(formatting(false))).capacity.should.equal(44);
      got(11).should.equal(`${FF}FF078069${FF}`);
      (await changing(formatting(true))).capacity.should.equal(714);
      got(62, 32).should.equal('00'.repeat(16) + NDEF_TRAILER);
      await changing(writing('x'.repeat(700)));
      (await reading(readNdef)).records[0].data.should.have.length(700);
    });
  }

  it('counts the sectors up to the first gap', async () => {
    for (const [prepared, capacity] of [
      [[1, 2, 3], 140],
      [[1, 15], 44],
    ])
      (await (await inPart('SL031', prepared)).reading(readNdef)).capacity.should.equal(capacity);
  });

  it('is formatted up to a sector that no key opens, which stays as it is', async () => {
    const { changing, put, got } = await inPart('SL031');
    put(12, `${'77'.repeat(48)}0123456789AB7F0788690123456789AB`);
    const rest = got(12, 52 * 16);
    (await changing(formatting(true))).capacity.should.equal(92);
    got(12, 52 * 16).should.equal(rest);
  });

  it('needs confirm when not even its first sector is prepared', async () => {
    const { changing, refused } = await inPart('SL031', []);
    await refused(formatting(false), 'NEEDS_CONFIRM', /keys/);
    (await changing(formatting(true))).capacity.should.equal(716);
  });

  it('is cured, with no old data left under the public key, wherever it was pulled away', async () => {
    const setup = await inPart('SL032', [1], 'mifare-classic-mini');
    setup.put(18, '5EC2E7');
    await pullAtEveryStep(setup, formatting(true), async () => {
      (await setup.changing(formatting(true))).capacity.should.equal(188);
      setup.got(18, 32).should.equal('00'.repeat(16) + NDEF_TRAILER);
    });
  });
});
