import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readImage } from '../../../src/operations/dump/read-image';
import { readNdef } from '../../../src/operations/ndef/ndef';
import { hexOf } from '../../formats/support';
import { closeRigs, failureOf } from '../../support/rig';
import { describeWithSamples } from '../../support/samples';
import { bench, pullAtEveryStep, withKeys } from '../ndef/support';
import { dumpWith, restoring, unknownBlocks } from './support';

const [OWN, OTHER, FF] = ['0123456789AB', 'BA9876543210', 'FFFFFFFFFFFF'];

describe('backup and restore', () => {
  afterEach(closeRigs);

  describe('reading', () => {
    it('puts in the keys that worked, and marks the rest unknown', async () => {
      const { reading, put, heard } = await bench('SL031', 'mifare-classic-1k');
      put(7, `${OWN}7F078869${OTHER}`);
      put(11, `${OTHER}7F078869${OWN}`);
      put(15, `${OTHER}FF078069${OTHER}`);
      put(19, `${FF}EE169169${OWN}`);
      const lines = formatDump(await reading(readImage, withKeys(FF, OWN)), 'mct').content.split('\n');
      const [none, zeros, blank] = ['-'.repeat(12), '0'.repeat(32), '-'.repeat(32)];
      [lines[9], lines[14]].should.eql([`${OWN}7F078869${none}`, `${none}7F078869${OWN}`]);
      lines.slice(16, 20).should.eql([blank, blank, blank, blank]);
      lines.slice(21, 25).should.eql([blank, zeros, zeros, `${FF}EE169169${OWN}`]);
      heard.filter(({ name, data }) => name === 'login' && data[0] === 3).should.have.length(4);
    });

    it('fails rather than give a dump without content, or of a tag that left', async () => {
      const { simulator, reading } = await bench('SL500F', 'mifare-classic-mini');
      (await failureOf(reading(readImage, withKeys(OWN)))).code.should.equal('AUTH_FAILED');
      simulator.faults.once('pullAfter', { skip: 15 });
      (await failureOf(reading(readImage))).code.should.equal('NO_TAG');
    });

    it('reports its progress', async () => {
      const { reading } = await bench('SL500F', 'mifare-classic-mini');
      const steps = [];
      await reading(readImage, { onProgress: (...step) => steps.push(step) });
      steps.should.eql(range(0, 20).map((done) => [done, 20]));
    });

    it('includes the locks, AFI and DSFID of an ISO 15693 tag', async () => {
      const { tag, reading } = await bench('SL015B', 'icode-sli');
      Object.assign(tag, { afi: 7, dsfid: 9 }).locked[2] = true;
      (await reading(readImage)).should.have.properties({
        afi: 7,
        dsfid: 9,
        locked: range(0, 28).map((block) => block === 2),
      });
    });

    for (const model of ['SL500F', 'SL031']) {
      it(`marks the protected pages of an NTAG unknown (${model})`, async () => {
        const { reading, put } = await bench(model, 'ntag215');
        put(131, '04000032 80');
        const image = await reading(readImage);
        // A reader that cannot ask the chip finds only the pages that it declares.
        const expected = model === 'SL500F' ? ['ntag215', range(50, 85)] : ['unknown', range(50, 78)];
        [image.type, unknownBlocks(image)].should.eql(expected);
        formatDump(image, 'nfc').content.should.match(/type: NTAG215\n[^]*total: 135\nPages read: 50\n/);
      });
    }

    it('refuses a smart card', async () => {
      await (await bench('SL500F', 'mifare-desfire')).refused(readImage, 'UNSUPPORTED', /no blocks/);
    });
  });

  describe('restoring', () => {
    it('refuses a tag of another type or size', async () => {
      const cases = [
        ['mifare-classic-4k', 'mifare-classic-1k'],
        ['mifare-classic-1k', 'mifare-classic-4k'],
        ['ntag213', 'ntag215'],
        ['mifare-ultralight', 'icode-sli'],
        ['icode-sli', 'tag-it'],
      ];
      for (const [from, to] of cases) {
        const image = await (await bench('SL500F', from)).reading(readImage);
        await (
          await bench('SL500F', to)
        ).refused(restoring(image, true), 'WRONG_TAG', new RegExp(`${from}.*${to}`));
      }
      await (
        await bench('SL500F', 'icode-sli')
      ).refused(restoring(parseDump(Buffer.alloc(256))), 'WRONG_TAG', /64 blocks.*28 blocks/);
    });

    it('takes a padded 1K, and a raw ISO 15693 dump that is smaller than the tag', async () => {
      const card = await bench('SL500F', 'mifare-classic-1k');
      const padded = parseDump(Buffer.concat([card.tag.memory], 4096));
      (await card.changing(restoring(padded))).written.should.have.length(47);
      const label = await bench('SL500F', 'tag-it');
      await label.changing(restoring(parseDump(Buffer.alloc(112, 1))));
      label.got(27, 8).should.equal('0101010100000000');
    });

    it('writes trailers only with confirm, and never block 0', async () => {
      const setup = await bench('SL500F', 'mifare-classic-mini');
      const trailer = `${OWN}078F0F69${OTHER}`;
      const image = await dumpWith(setup, { 0: '11223344', 4: 'AA', 7: trailer });
      const [block0, factory] = [setup.got(0), setup.got(7)];
      (await setup.changing(restoring(image))).should.have.properties({
        skipped: [0, 3, 7, 11, 15, 19],
        reasons: { manufacturer: [0], needsConfirm: [3, 7, 11, 15, 19] },
      });
      [setup.got(4, 1), setup.got(7)].should.eql(['AA', factory]);
      (await setup.changing(restoring(image, true))).skipped.should.eql([0]);
      [setup.got(0), setup.got(7)].should.eql([block0, trailer]);
    });

    it('finishes on a card that was pulled at any step, with the keys in the dump', async () => {
      const setup = await bench('SL032', 'mifare-classic-mini');
      const image = await dumpWith(setup, {
        4: 'AA',
        7: `${OWN}078F0F69${OTHER}`,
        8: 'BB',
        11: `${OTHER}78778869${OWN}`,
      });
      await pullAtEveryStep(setup, restoring(image, true), async () => {
        await setup.changing(restoring(image, true));
        hexOf(setup.tag.memory).should.equal(hexOf(image.data));
      });
    });

    it('skips unknown bytes, and the zeros that stand for them in a raw file', async () => {
      const setup = await bench('SL500F', 'mifare-classic-mini');
      const zeros = '00'.repeat(6);
      const image = await dumpWith(setup, {
        3: zeros,
        7: `${OWN}7F078869${zeros}`,
        11: '00'.repeat(16),
        15: OWN,
      });
      image.known[15 * 16 + 15] = image.known[16 * 16] = false;
      setup.put(8, '77');
      setup.put(16, '77');
      const before = hexOf(setup.tag.memory);
      (await setup.changing(restoring(image, true))).reasons.unknown.should.eql([3, 7, 8, 9, 10, 11, 15, 16]);
      hexOf(setup.tag.memory).should.equal(before);
    });

    it('writes nothing to a Classic when any write is sure to fail', async () => {
      const setup = await bench('SL013', 'mifare-classic-mini');
      const image = await dumpWith(setup, { 1: 'AA', 16: 'BB' });
      await setup.refused(
        restoring(await dumpWith(setup, { 1: 'AA', 19: `${FF}FF0781` }), true),
        'BAD_INPUT',
        /block 19.*inconsistent/,
      );
      setup.put(19, `${OWN}FF078069${OWN}`);
      await setup.refused(restoring(image), 'AUTH_FAILED', /sector 4/);
      setup.put(19, `${FF}078F0F69${FF}`);
      await setup.refused(restoring(image), 'WRITE_FAILED', /no key write block 16/);
    });

    for (const model of ['SL500F', 'SL031']) {
      it(`sets the lock bits of an NTAG after the pages they lock (${model})`, async () => {
        const setup = await bench(model, 'ntag213');
        const image = await dumpWith(setup, {
          2: 'EEEEF8FF',
          3: 'E110120F',
          4: '11111111',
          20: '22222222',
          40: 'FF0F00BD',
          41: '00',
        });
        (await setup.changing(restoring(image))).reasons.should.eql({
          manufacturer: [0, 1],
          needsConfirm: [2, 3, 40, 41, 42],
          unknown: [43, 44],
        });
        setup.put(4, '00');
        setup.put(20, '00');
        const serial = setup.got(2, 2);
        await setup.changing(restoring(image, true));
        [setup.got(2, 12), setup.got(20), setup.got(40, 5)].should.eql([
          `${serial}F8FFE110120F11111111`,
          '22222222',
          'FF0F00BD00',
        ]);
        await setup.refused(
          restoring(await dumpWith(setup, { 20: '33' })),
          'WRITE_FAILED',
          /Block 20 is locked/,
        );
      });
    }

    it('never sets a password, protection or a counter', async () => {
      const ntag = await bench('SL500F', 'ntag213');
      const guarded = await dumpWith(ntag, {
        41: '04000004',
        42: 'C0050000',
        43: '11223344',
        44: '00000000',
      });
      const before = ntag.got(41, 16);
      (await ntag.changing(restoring(guarded, true))).reasons.protection.should.eql([41, 42, 43, 44]);
      ntag.got(41, 16).should.equal(before);
      const card = await bench('SL500F', 'mifare-ultralight-c');
      const { reasons } = await card.changing(restoring(await dumpWith(card, { 41: '05', 42: '05' }), true));
      reasons.should.have.properties({ counter: [41], protection: [42, 43] });
    });

    it('refuses to take back one-time bits', async () => {
      const setup = await bench('SL500F', 'mifare-ultralight');
      const image = await dumpWith(setup, { 3: '01', 4: 'AA' });
      setup.put(3, '02');
      await setup.refused(restoring(image, true), 'BAD_INPUT', /one-time/);
    });

    it('keeps off pages that the reader cannot reach', async () => {
      const image = await dumpWith(await bench('SL500F', 'ntag213'), { 16: 'AA' });
      const { changing, refused } = await bench('SL031', 'ntag213', { quirks: { stopsAtPage15: true } });
      await refused(restoring(image), 'READ_FAILED', /page 16.*nothing was written/);
      image.known.fill(false, 16 * 4, 40 * 4);
      (await changing(restoring(image, true))).reasons.outOfReach.should.eql([2, 3, 40, 41, 42]);
    });

    it('restores AFI, DSFID and the locks of an SR176 only with confirm', async () => {
      const label = await bench('SL015B', 'icode-sli');
      const image = { ...(await label.reading(readImage)), afi: 7, dsfid: 9, locked: Array(28).fill(true) };
      await label.changing(restoring(image));
      label.tag.should.have.properties({ afi: 0, dsfid: 0 });
      await label.changing(restoring(image, true));
      label.tag.should.have.properties({ afi: 7, dsfid: 9, locked: Array(28).fill(false) });

      label.tag.afiLocked = true;
      const error = await label.refused(
        restoring({ ...image, afi: 8 }, true),
        'WRITE_FAILED',
        /AFI.*blocks were restored/,
      );
      error.cause.written.should.have.length(28);

      const chip = await bench('SL500F', 'sr176');
      await chip.changing(restoring(await dumpWith(chip, { 4: 'AABB', 15: '0004' }), true));
      [chip.got(4), chip.tag.memory[31] & 0xfc].should.eql(['AABB', 0x04]);
    });

    it('says which blocks were written when the tag leaves', async () => {
      const { simulator, changing } = await bench('SL015B', 'icode-sli');
      simulator.faults.once('pullBefore', { command: 'writeBlock', skip: 2 });
      (await failureOf(changing(restoring(parseDump(Buffer.alloc(112, 1)))))).cause.written.should.eql([
        0, 1,
      ]);
    });
  });
});

describeWithSamples('restoring the dumps of other tools', (dir) => {
  afterEach(closeRigs);
  const FILES = [
    ['classic1k-ndef-unknown.nfc', 'https://www.metrodroid.org'],
    ['flipper-v2-ntag215-uri-text.nfc', 'https://youtu.be/dQw4w9WgXcQ'],
    ['openprinttag-slix2-uri-mime.bin', 'https://3dtag.org/s/334c54f088'],
  ];
  for (const [name, url] of FILES) {
    it(`brings back the NDEF message of ${name}`, async () => {
      const image = parseDump(readFileSync(join(dir, 'dumps', name)));
      const { simulator, changing, reading } = await bench('SL500F', 'sr176');
      simulator.remove();
      const tag = simulator.place({ image });
      (await reading(readNdef)).records[0].data.should.equal(url);
      tag.memory.fill(0, image.blockSize * 4, image.blockSize * 7);
      await changing(restoring(image));
      (await reading(readNdef)).records[0].data.should.equal(url);
    });
  }
});
