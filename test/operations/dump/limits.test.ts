// Chips that match no row, and blocks that a reader cannot address.
import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readImage } from '../../../src/operations/dump/read-image';
import { type2TagOf } from '../../../src/simulator/tags/create-chip';
import { TYPE2_CHIPS, type2ChipFrom } from '../../../src/tags/type2';
import { hex, hexOf } from '../../formats/support';
import { closeRigs } from '../../support/rig';
import { bench } from '../ndef/support';
import { dumpWith, fillBlocks, restoring } from './support';

/** A chip of 64 pages, with locks and a password at its end as an NTAG has them. */
async function withClone(model, uid = '1D010203040506') {
  const setup = await bench(model, 'ntag213');
  const row = { pages: 64, lock: { page: 59, pagesPerBit: 4 }, config: 60, ccSize: 0x1b };
  const tag = type2TagOf(
    type2ChipFrom({ ...TYPE2_CHIPS.ntag213, ...row, versions: ['001D040201001003'] }),
    uid,
  );
  tag.stampUid();
  setup.simulator.remove();
  setup.simulator.place(tag);
  return { ...setup, tag };
}

describe('backup and restore of a chip that matches no row', () => {
  afterEach(closeRigs);

  for (const model of ['SL500F', 'SL031']) {
    it(`dumps all that it reads, and restores only what is known to be data (${model})`, async () => {
      const { tag, reading } = await withClone(model);
      fillBlocks(tag, range(4, 55));
      hex('FFFF').copy(tag.memory, 10);
      hex('E1101B0F').copy(tag.memory, 12);
      hex('FF07').copy(tag.memory, 59 * 4);
      const image = await reading(readImage);
      [image.type, hexOf(image.data)].should.eql([
        'unknown',
        hexOf(Buffer.concat([tag.memory.subarray(0, 248)], 256)),
      ]);

      for (const format of ['json', 'bin', 'eml']) {
        const blank = await withClone(model, format === 'bin' ? '1D090909090909' : undefined);
        const before = Buffer.from(blank.tag.memory);
        const file = parseDump(formatDump(image, format).content);
        const { written, reasons } = await blank.changing(restoring(file, true));
        written.should.eql(range(4, 52));
        reasons.outOfReach.should.eql([2, 3, ...range(56, 8)]);
        hexOf(blank.tag.memory).should.equal(hexOf(before.fill(tag.memory.subarray(16), 16, 56 * 4)));
      }
    });
  }

  it('does not take its dump for that of a known chip', async () => {
    const image = await (await withClone('SL500F')).reading(readImage);
    await (
      await bench('SL500F', 'ntag215')
    ).refused(restoring(image, true), 'WRONG_TAG', /64 blocks.*ntag215/);
  });

  it('marks the dump of a chip that the reader cannot tell from its twin', async () => {
    const setup = await bench('SL031', 'ntag-i2c-plus-2k');
    const image = await dumpWith(setup, { 4: 'AA', 226: '01' });
    for (const format of ['json', 'bin', 'eml']) {
      const { changing, got } = await bench('SL500F', 'ntag-i2c-plus-1k');
      const file = parseDump(formatDump(image, format).content);
      (await changing(restoring(file, true))).reasons.unproven.should.containEql(226);
      [got(4, 1), got(226, 1)].should.eql(['AA', '00']);
    }
  });
});

describe("backup and restore past a reader's reach", () => {
  afterEach(closeRigs);

  it('writes nothing of a dump that goes further, and names a reader that can', async () => {
    const image = await dumpWith(await bench('SL500F', 'st25dv64k'), { 0: 'AA', 2047: 'BB' });
    await (await bench('SL015B', 'st25dv64k')).refused(restoring(image), 'UNSUPPORTED', /block 256.*SL500/);
  });

  it('gives no dump of a chip of which it addresses no block', async () => {
    await (await bench('SL015B', 'm24lr16e')).refused(readImage, 'UNSUPPORTED', /SL500/);
  });
});
