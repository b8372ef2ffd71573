import should from 'should';
import { lockBitOf } from '../../src/tags/layout';
import { SMALL_CHIPS, stChipOf } from '../../src/tags/small-chips';
import { rolesOf } from './roles';

const { sr176, srix4k, at88rf020, shc1102 } = SMALL_CHIPS;

describe('small chips', () => {
  it('maps the SR176, where a set bit locks two blocks', () => {
    sr176.should.have.properties({ blockSize: 2, lockedWhen: true });
    rolesOf(sr176).should.equal('0-3 manufacturer, 4-14 data, 15 lock');
    lockBitOf(sr176.lockBits, 5).should.eql({ block: 15, bit: 10, first: 4, count: 2 });
    lockBitOf(sr176.lockBits, 14).should.eql({ block: 15, bit: 15, first: 14, count: 2 });
  });

  it('maps the SRIX4K, where a cleared bit of block 255 locks one of blocks 7 to 15', () => {
    srix4k.should.have.properties({ blockSize: 4, lockedWhen: false });
    rolesOf(srix4k).should.equal('0-4 otp, 5-6 counter, 7-127 data');
    srix4k.roleOf(255).should.equal('lock');
    lockBitOf(srix4k.lockBits, 8).should.eql({ block: 255, bit: 24, first: 7, count: 2 });
    lockBitOf(srix4k.lockBits, 9).should.eql({ block: 255, bit: 25, first: 9, count: 1 });
    lockBitOf(srix4k.lockBits, 15).should.eql({ block: 255, bit: 31, first: 15, count: 1 });
    for (const block of [6, 16]) should(lockBitOf(srix4k.lockBits, block)).be.undefined();
  });

  it('maps the smaller ST chips, of which those of 512 bits lock every block', () => {
    rolesOf(SMALL_CHIPS.sri2k).should.equal('0-4 otp, 5-6 counter, 7-63 data');
    rolesOf(SMALL_CHIPS.sri512).should.equal('0-4 otp, 5-6 counter, 7-15 data');
    rolesOf(SMALL_CHIPS.srt512).should.equal('0-4 unknown, 5-6 counter, 7-15 data');
    lockBitOf(SMALL_CHIPS.sri512.lockBits, 0).should.eql({ block: 255, bit: 16, first: 0, count: 1 });
    lockBitOf(SMALL_CHIPS.sri512.lockBits, 8).should.eql({ block: 255, bit: 24, first: 8, count: 1 });
  });

  it('maps the AT88RF020', () => {
    at88rf020.should.have.properties({ blockSize: 8, password: { block: 3, length: 8 } });
    rolesOf(at88rf020).should.equal('0 manufacturer, 1 config, 2 counter, 3 key, 4-31 data');
    lockBitOf(at88rf020.lockBits, 31).should.eql({ block: 0, bit: 63, first: 31, count: 1 });
  });

  it('maps the SHC1102, whose locks are unknown', () => {
    shc1102.should.have.properties({ blockSize: 4, password: { block: 8, length: 4 }, lockBits: [] });
    rolesOf(shc1102).should.equal('0-1 manufacturer, 2-7 data, 8 key, 9-15 data');
  });

  it('tells ST chips by the top six bits of the third byte of the UID', () => {
    ['08', '0B', '00', '0C', '0F', '18', '1C', '3F', '10', '33', '40']
      .map((byte) => stChipOf(`D002${byte}0102030405`)?.id)
      .should.eql([
        'sr176',
        'sr176',
        'srix4k',
        'srix4k',
        'srix4k',
        'sri512',
        'sri4k',
        'sri2k',
        'srix512',
        'srt512',
        undefined,
      ]);
  });
});
