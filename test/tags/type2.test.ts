import should from 'should';
import { fromHex, range, toHex } from '../../src/base/bytes';
import { lockBitOf } from '../../src/tags/layout';
import { chipWithVersion, swapKeyHalves, TYPE2_CHIPS, ULTRALIGHT_C_FACTORY_KEY } from '../../src/tags/type2';
import { rolesOf } from './roles';

describe('Type 2 tags', () => {
  const maps = [
    ['mifare-ultralight', 0x06, '4-15 data'],
    ['mifare-ultralight-c', 0x12, '4-39 data, 40 lock, 41 counter, 42-43 config, 44-47 key'],
    ['MF0UL11', 0x06, '4-15 data, 16-17 config, 18-19 key'],
    ['MF0UL21', 0x10, '4-35 data, 36 lock, 37-38 config, 39-40 key'],
    ['ntag203', 0x12, '4-39 data, 40 lock, 41 counter'],
    ['ntag210', 0x06, '4-15 data, 16-17 config, 18-19 key'],
    ['ntag212', 0x10, '4-35 data, 36 lock, 37-38 config, 39-40 key'],
    ['ntag-i2c-1k', 0x6d, '4-225 data, 226 lock, 227-231 reserved, 232-233 config'],
    ['ntag-i2c-plus-1k', 0x6d, '4-225 data, 226 lock, 227-228 config, 229-230 key, 231-233 config'],
    ['ntag-i2c-plus-2k', 0x6d, '4-225 data, 226 lock, 227-228 config, 229-230 key, 231-233 config'],
    ['ntag213', 0x12, '4-39 data, 40 lock, 41-42 config, 43-44 key'],
    ['ntag215', 0x3e, '4-129 data, 130 lock, 131-132 config, 133-134 key'],
    ['ntag216', 0x6d, '4-225 data, 226 lock, 227-228 config, 229-230 key'],
  ];
  for (const [type, ccSize, roles] of maps) {
    const chip = TYPE2_CHIPS[type];

    it(`maps the ${type}`, () => {
      chip.should.have.properties({ id: type, blockSize: 4, ccSize });
      rolesOf(chip).should.equal(`0-1 manufacturer, 2 lock, 3 otp, ${roles}`);
    });

    it(`has exactly one lock bit for the OTP page and each user page of the ${type}`, () => {
      chip.lockBits.flatMap(({ first, count }) => range(first, count)).should.eql(range(3, chip.userEnd - 3));
    });
  }

  const locks = [
    ['mifare-ultralight', 3, { block: 2, bit: 19, first: 3, count: 1 }],
    ['ntag216', 15, { block: 2, bit: 31, first: 15, count: 1 }],
    ['ntag213', 17, { block: 40, bit: 0, first: 16, count: 2 }],
    ['ntag213', 39, { block: 40, bit: 11, first: 38, count: 2 }],
    ['ntag215', 32, { block: 130, bit: 1, first: 32, count: 16 }],
    ['ntag215', 129, { block: 130, bit: 7, first: 128, count: 2 }],
    ['ntag216', 225, { block: 226, bit: 13, first: 224, count: 2 }],
    ['MF0UL21', 35, { block: 36, bit: 9, first: 34, count: 2 }],
    ['ntag203', 28, { block: 40, bit: 5, first: 28, count: 4 }],
    ['ntag-i2c-plus-2k', 48, { block: 226, bit: 1, first: 48, count: 32 }],
    ['mifare-ultralight-c', 16, { block: 40, bit: 1, first: 16, count: 4 }],
    ['mifare-ultralight-c', 28, { block: 40, bit: 5, first: 28, count: 4 }],
    ['mifare-ultralight-c', 39, { block: 40, bit: 7, first: 36, count: 4 }],
  ];
  for (const [type, page, bit] of locks) {
    it(`finds the bit that locks page ${page} of the ${type}`, () => {
      lockBitOf(TYPE2_CHIPS[type].lockBits, page).should.eql(bit);
    });
  }

  it('knows an NTAG by its version, and guesses no other chip', () => {
    const versions = {
      '0004030101000B03': 'MF0UL11',
      '0004030201000B03': 'MF0UL11',
      '0004030101000E03': 'MF0UL21',
      '0004030201000E03': 'MF0UL21',
      '0004040101000B03': 'ntag210',
      '0004040101000E03': 'ntag212',
      '0004040201000F03': 'ntag213',
      '0004040201001103': 'ntag215',
      '0004040201001303': 'ntag216',
      '0004040502011303': 'ntag-i2c-1k',
      '0004040502011503': 'ntag-i2c-2k',
      '0004040502021303': 'ntag-i2c-plus-1k',
      '0004040502021503': 'ntag-i2c-plus-2k',
    };
    for (const [hex, id] of Object.entries(versions)) chipWithVersion(fromHex(hex)).id.should.equal(id);
    should(chipWithVersion(fromHex('0034210101000E03'))).be.undefined();
  });

  it('reverses each half of an Ultralight C key, in a copy', () => {
    toHex(swapKeyHalves(Buffer.from(range(0, 16)))).should.equal('07060504030201000F0E0D0C0B0A0908');
    swapKeyHalves(ULTRALIGHT_C_FACTORY_KEY).toString().should.equal('BREAKMEIFYOUCAN!');
    toHex(ULTRALIGHT_C_FACTORY_KEY).should.equal('49454D4B41455242214E4143554F5946');
  });
});
