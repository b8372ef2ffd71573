// Restoring files that hold part of a tag, or do not prove which tag they are from.
import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readImage } from '../../../src/operations/dump/read-image';
import { hex, hexOf, refuses } from '../../formats/support';
import { closeRigs } from '../../support/rig';
import { bench } from '../ndef/support';
import { dumpWith, restoring } from './support';

const TRAILER = '0123456789ABFF078069BA9876543210';
const mct = (...sectors) =>
  sectors.flatMap((sector) => [`+Sector: ${sector}`, ...Array(3).fill('AA'.repeat(16)), TRAILER]).join('\n');

describe('restoring the files of other tools', () => {
  afterEach(closeRigs);

  for (const size of ['mini', '1k', '4k']) {
    it(`puts sectors 1 and 2 of an mct file on a Classic ${size}, and nothing else`, async () => {
      const { tag, changing } = await bench('SL500F', `mifare-classic-${size}`);
      const expected = Buffer.from(tag.memory).fill(hex('AA'.repeat(48) + TRAILER), 64, 192);
      (await changing(restoring(parseDump(mct(1, 2)), true))).written.should.eql(range(4, 8));
      hexOf(tag.memory).should.equal(hexOf(expected));
    });
  }

  it('needs a card with the sectors that have content, and takes a whole card only for its like', async () => {
    const { changing, refused, reading } = await bench('SL500F', 'mifare-classic-1k');
    await refused(restoring(parseDump(mct(1, 20))), 'WRONG_TAG', /4k.*1k/);
    (await changing(restoring(parseDump(`${mct(15)}\n+Sector: 20\n*No keys found`)))).written.should.eql([
      60, 61, 62,
    ]);
    const some = { FileType: 'mfcard', blocks: { 4: 'BB'.repeat(16) } };
    (await changing(restoring(parseDump(some)))).written.should.eql([4]);
    const whole = parseDump(formatDump(await reading(readImage), 'mct').content);
    await (await bench('SL500F', 'mifare-classic-4k')).refused(restoring(whole), 'WRONG_TAG', /1k.*4k/);
  });

  it('restores the raw file of a tag that is full of text, but no text file of that size', async () => {
    const { tag, changing } = await bench('SL015B', 'icode-sli');
    const text = Buffer.alloc(112, 'Shelf 12, row 7. ');
    await changing(restoring(parseDump(text)));
    tag.memory.should.eql(text);
    refuses(() => parseDump(Buffer.alloc(112, 'Shelf 12\n')), 'BAD_INPUT', /no dump/);
  });

  for (const filler of ['00', 'FF']) {
    it(`skips a sector that a tool filled with ${filler} round its keys, and restores the rest`, async () => {
      const setup = await bench('SL031', 'mifare-classic-1k');
      const unread = `${filler.repeat(48)}A0A1A2A3A4A5${filler.repeat(4)}FFFFFFFFFFFF`;
      const image = parseDump((await dumpWith(setup, { 4: unread, 8: 'AA', 11: TRAILER })).data);
      setup.put(5, '77');
      const sector = setup.got(4, 64);
      (await setup.changing(restoring(image, true))).reasons.should.eql({
        manufacturer: [0],
        unknown: [4, 5, 6, 7],
      });
      [setup.got(4, 64), setup.got(8, 1), setup.got(11)].should.eql([sector, 'AA', TRAILER]);
    });
  }

  it('takes only data from a raw file whose check bytes are wrong', async () => {
    const { changing, got } = await bench('SL500F', 'ntag213');
    const before = [got(0, 16), got(40, 20)];
    const { written, reasons } = await changing(restoring(parseDump(Buffer.alloc(180, 0xff)), true));
    [written, reasons.unproven].should.eql([range(4, 36), [2, 3, 40, 41, 42]]);
    [got(0, 16), got(40, 20)].should.eql(before);
  });

  const BLANK = [
    [64, 'tag-it', 16],
    [128, 'tag-it', 32],
    [512, 'st25dv', 128],
    [128, 'mb89r118', 16],
    [64, 'sri512', 9],
    [512, 'srix4k', 121],
  ];
  for (const [size, tagType, count] of BLANK) {
    it(`lets a ${tagType} settle what ${size} blank bytes are, and burns no bit`, async () => {
      const { tag, changing } = await bench('SL500F', tagType);
      const start = size - count * tag.blockSize;
      const expected = Buffer.from(tag.memory.fill(0x55, start)).fill(0, start, size);
      (await changing(restoring(parseDump(Buffer.alloc(size)), true))).written.should.have.length(count);
      hexOf(tag.memory).should.equal(hexOf(expected));
    });
  }

  it("keeps an SRI512's system block out of every tag's data", async () => {
    const blocks = [...Array(7).fill('FFFFFFFF'), ...Array(9).fill('11223344'), '00000000'];
    for (const file of [{ FileType: '14b v2', blocks }, blocks.join('\n'), hex(blocks.join(''))]) {
      await (
        await bench('SL500F', 'srix4k')
      ).refused(restoring(parseDump(file), true), 'WRONG_TAG', /sri512.*srix4k/);
      const { tag, changing, got, reading } = await bench('SL500F', 'sri512');
      const system = hexOf(tag.systemBlock);
      (await changing(restoring(parseDump(file), true))).written.should.eql(range(7, 9));
      [got(15), hexOf(tag.systemBlock)].should.eql(['11223344', system]);
      tag.systemBlock[3] = 0x7f;
      (await reading(readImage)).system.should.eql(tag.systemBlock);
    }
  });
});
