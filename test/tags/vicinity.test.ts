import should from 'should';
import { fromHex } from '../../src/base/bytes';
import {
  describeVicinityTag,
  srf55vNativeLayout,
  vicinityChipOf,
  vicinityLayout,
  vicinityUid,
} from '../../src/tags/vicinity';
import { rolesOf } from './roles';

describe('ISO 15693 tags', () => {
  // The start of the UID, then type, name, blocks, and whether writes need the option flag.
  const chips = [
    ['E0040100', 'icode-sli', 'ICODE SLI', 28, false],
    ['E0040150', 'icode-sli', 'ICODE SLIX', 28, false],
    ['E0040108', 'icode-sli', 'ICODE SLIX2', 80, false],
    ['E0040120', 'icode-sli', undefined, undefined, false],
    ['E0040118', 'icode-sli', 'ICODE DNA', 64, false],
    ['E0040158', 'icode-sli', undefined, undefined, false],
    ['E0040250', 'icode-sli', 'ICODE SLIX-S', 40, false],
    ['E0040350', 'icode-sli', 'ICODE SLIX-L', 8, false],
    ['E0022500', 'st25dv', 'ST25DV04K', 128, false],
    ['E0025200', 'st25dv', 'ST25DV04K', 128, false],
    ['E0022700', 'st25dv', 'ST25DV16K/64K', 512, false],
    ['E0025100', 'st25dv', 'ST25DV16K/64K', 512, false],
    ['E0025A00', 'st25dv', 'M24LR04E', 128, false],
    ['E0024E00', 'st25dv', 'M24LR16E', 512, false],
    ['E0025E00', 'st25dv', 'M24LR64E', 2048, false],
    ['E0080100', 'unknown', 'MB89R118', 250, undefined],
    ['E0040200', 'icode-sli', 'ICODE SLI-S', 40, false],
    ['E0040300', 'icode-sli', 'ICODE SLI-L', 8, false],
    ['E0040D00', 'unknown', undefined, undefined, false],
    ['E0070000', 'tag-it', 'Tag-it HF-I Plus', 64, true],
    ['E0071F00', 'tag-it', 'Tag-it HF-I Plus', 64, true],
    ['E0078100', 'tag-it', 'Tag-it HF-I Plus', 64, true],
    ['E007C100', 'tag-it', 'Tag-it HF-I Standard', 8, true],
    ['E007C400', 'tag-it', 'Tag-it HF-I Pro', 8, true],
    ['E007A000', 'tag-it', undefined, undefined, true],
    ['E0054000', 'srf55v', 'SRF55V02P', 56, undefined],
    ['60055000', 'srf55v', 'SRF55V02P', 56, undefined],
    ['E0050000', 'srf55v', 'SRF55V10P', 248, undefined],
    ['E0051000', 'srf55v', 'SRF55V10P', 248, undefined],
    ['E005A100', 'unknown', undefined, undefined, undefined],
    ['E0020000', 'unknown', undefined, undefined, undefined],
  ];
  for (const [start, ...expected] of chips) {
    it(`knows ${start}… as ${expected[1] ?? expected[0]}`, () => {
      const { type, name, blockCount, optionFlag } = vicinityChipOf(`${start}12345678`);
      should([type, name, blockCount, optionFlag]).eql(expected);
    });
  }

  it('names the chip only when the reader agrees about the type', () => {
    describeVicinityTag('E004010012345678').should.eql({
      uid: 'E004010012345678',
      technology: 'iso15693',
      type: 'icode-sli',
      manufacturer: 'NXP',
      chip: 'ICODE SLI',
    });
    describeVicinityTag('E004010012345678', 'tag-it').should.not.have.property('chip');
  });

  const orders = [
    ['comes low byte first', '78563412000104E0', 'E004010012345678'],
    ['comes with E0 first', 'E004010012345678', 'E004010012345678'],
    ['has E0 at both ends', 'E0563412000104E0', 'E0040100123456E0'],
    ["ends in Infineon's 05 60", '7856341200400560', '6005400012345678'],
    ['starts with E0 and ends in 05 60', 'E056341200400560', '60054000123456E0'],
  ];
  for (const [what, wire, uid] of orders) {
    it(`shows a UID that ${what}`, () => vicinityUid(fromHex(wire)).should.equal(uid));
  }

  it('marks the blocks that are not plain data', () => {
    rolesOf(vicinityLayout('E004010012345678', 28)).should.equal('0-27 data');
    rolesOf(vicinityLayout('E004010812345678', 80)).should.equal('0-78 data, 79 counter');
    rolesOf(vicinityLayout('E007C40012345678', 12)).should.equal('0-7 data, 8-11 config');
    vicinityLayout('E008020012345678', 250, 8).blockSize.should.equal(8);
  });

  it("maps an SRF55V in Infineon's own mode", () => {
    rolesOf(srf55vNativeLayout('E005400012345678')).should.equal('0 manufacturer, 1-2 config, 3-31 data');
    srf55vNativeLayout('E005000012345678').should.have.properties({ blockSize: 8, blockCount: 128 });
  });
});
