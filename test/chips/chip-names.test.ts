import { Linter } from 'eslint';
import { noChipNames } from '../../eslint.chip-names.mjs';
import { CHIPS } from '../../src/tags/chips';

const complaintsAbout = (code) => new Linter().verify(code, { rules: noChipNames }).length;

describe("the linter's rule against chip names", () => {
  it('knows the name of every row', () => {
    const code = CHIPS.map(({ id }) => `is('${id}');`).join('\n');
    complaintsAbout(code).should.equal(CHIPS.length);
    complaintsAbout('CHIP_BY_ID.ntag213').should.equal(1);
  });

  it('leaves families and sentences alone', () => {
    complaintsAbout("is('type2', 'An NTAG213 has 45 pages.')").should.equal(0);
  });
});
