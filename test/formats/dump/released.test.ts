import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../../src/base/bytes';
import { parseDump } from '../../../src/formats/dump/dump';
import { hexOf } from '../support';

// These files were made by releases and must never be made again: users keep their backups for years.
const open = (name) => parseDump(readFileSync(join(__dirname, '../../fixtures', name)));
const zeros = (count) => '00'.repeat(count);
const MESSAGE = '0310D1010C55046578616D706C652E636F6DFE';

describe('JSON dumps of format version 1', () => {
  it('open whole: a Classic with one unknown key', () => {
    const { data, known, ...rest } = open('dump-v1-classic-mini.json');
    rest.should.eql({
      technology: 'iso14443a',
      type: 'mifare-classic-mini',
      blockSize: 16,
      uid: '12345609',
      atqa: 4,
      sak: 9,
    });
    const trailer = 'D3F7D3F7D3F77F078840';
    const sectors = [
      `1234560979090400${zeros(8)}B401${'03E1'.repeat(4)}${'0500'.repeat(11)}A0A1A2A3A4A5787788C1FFFFFFFFFFFF`,
      `${MESSAGE}${zeros(29)}${trailer}FFFFFFFFFFFF`,
      `${zeros(48)}${trailer}FFFFFFFFFFFF`.repeat(2),
      `${zeros(48)}${trailer}${zeros(6)}`,
    ];
    hexOf(data).should.equal(sectors.join(''));
    known.should.eql(range(0, 320).map((at) => at < 314));
  });

  it('open whole: an ISO 15693 tag with a locked block', () => {
    const { data, ...rest } = open('dump-v1-icode-sli.json');
    hexOf(data).should.equal(`E1400D00${MESSAGE}${zeros(89)}`);
    rest.should.eql({
      technology: 'iso15693',
      type: 'icode-sli',
      uid: 'E004010012345678',
      blockSize: 4,
      known: Array(112).fill(true),
      afi: 7,
      dsfid: 9,
      locked: range(0, 28).map((block) => block === 27),
    });
  });
});

describe('dumps of format version 1 with its optional parts', () => {
  it('open whole: a named chip, whose password is listed as unknown', () => {
    const { data, known, type, chip, uid } = open('dump-v1-MF0UL11.json');
    [type, chip, uid].should.eql(['mifare-ultralight', 'MF0UL11', '04112233440E11']);
    hexOf(data).should.equal(
      `041122BF33440E116848${zeros(18)}C0FFEE42${zeros(32)}040000FF00050000${zeros(8)}`,
    );
    known.should.eql(range(0, 80).map((at) => at < 72));
  });

  it('open whole: an ST tag with its system block', () => {
    const { data, system, chip } = open('dump-v1-srt512.json');
    const ones = (count) => 'FF'.repeat(count);
    [chip, hexOf(data), hexOf(system)].should.eql([
      'srt512',
      `${ones(20)}FE${ones(7)}C0FFEE42${ones(32)}`,
      ones(4),
    ]);
  });

  it("open whole: an ISO 15693 tag in Proxmark's record", () => {
    const { data, uid, type } = open('dump-v1-icode-slix-l.eml');
    [type, uid, hexOf(data)].should.eql(['icode-sli', 'E004035012345678', `${zeros(28)}C0FFEE42`]);
  });
});
