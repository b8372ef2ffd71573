// The Type 2 chips that a reader cannot name by itself, or that pass for others.
import { readImage } from '../../src/operations/dump/read-image';
import { readMemoryMap } from '../../src/operations/memory-map';
import { readNdef } from '../../src/operations/ndef/ndef';
import { type2TagOf } from '../../src/simulator/tags/create-chip';
import { isOfKind } from '../../src/tags/tag';
import { TYPE2_CHIPS, type2ChipFrom } from '../../src/tags/type2';
import { lockBlocks, read, security, setKey, tagOf, write } from '../operations/actions';
import { formatting, writing } from '../operations/ndef/support';
import { hex, pattern, rigWith } from '../support/pairs';
import { closeRigs } from '../support/rig';
import { rolesOf } from '../tags/roles';

const MODELS = ['SL500F', 'SL500L', 'SL025', 'SL032'];
const confirm = { confirm: true };
const text = (length) => writing('x'.repeat(length));

async function rolesOn(on) {
  const map = await on.reading(readMemoryMap);
  return rolesOf({ blockCount: map.length, roleOf: (page) => map[page].role }).replace(/.*3 otp, /, '');
}

describe('Type 2 chips', () => {
  afterEach(closeRigs);

  // What an SL500F calls it, the page of its password, and a group of pages with the bytes that lock it.
  const CHIPS = [
    ['MF0UL11', 'mifare-ultralight', 'MF0UL11', 18],
    ['MF0UL21', 'mifare-ultralight', 'MF0UL21', 39, [34, 2, 36, '0002']],
    ['ntag203', 'ntag203', undefined, undefined, [28, 4, 40, '2000']],
    ['ntag210', 'ntag210', undefined, 18],
    ['ntag212', 'ntag212', undefined, 39, [18, 2, 36, '0200']],
    ['ntag213f', 'ntag213', 'NTAG213F', 43, [38, 2, 40, '0008']],
    ['ntag-i2c-1k', 'ntag-i2c-1k', undefined, undefined, [224, 2, 226, '0020']],
    ['ntag-i2c-2k', 'ntag-i2c-2k'],
    ['ntag-i2c-plus-1k', 'ntag-i2c-1k', 'NT3H2111', 229, [32, 16, 226, '0200']],
    ['ntag-i2c-plus-2k', 'ntag-i2c-2k', 'NT3H2211', 229, [48, 32, 226, '0200']],
  ];
  for (const [tagType, type, chip, passwordPage, lock] of CHIPS) {
    it(`names the ${tagType} on an SL500F alone, and lets it through a filter for Ultralights`, async () => {
      const named = await tagOf(await rigWith({ model: 'SL500F', tagType }));
      [named.type, named.chip, isOfKind(named, 'mifare-ultralight')].should.eql([type, chip, true]);
      const unnamed = await tagOf(await rigWith({ model: 'SL025', tagType }));
      [unnamed.type, unnamed.chip].should.eql(['mifare-ultralight', undefined]);
    });

    it(`changes the password of the ${tagType}, if it has one`, async () => {
      const on = await rigWith({ model: 'SL500F', tagType });
      if (!passwordPage) return on.refused('UNSUPPORTED', () => setKey(on, { key: 'C0FFEE42' }));
      await setKey(on, { key: 'C0FFEE42' });
      on.blocks(passwordPage).should.eql(hex('C0FFEE42'));
      on.chip.memory.set([4, 0x80], (passwordPage - 2) * 4 + 3);
      await on.refused('READ_FAILED', () => read(on, 4));
      await write(on, 4, '01020304', { keys: ['C0FFEE42'] });
      on.blocks(4).should.eql(hex('01020304'));
    });

    for (const model of lock ? ['SL500F', 'SL031'] : []) {
      it(`locks a group of the ${tagType} on an ${model}, unless two chips of its size differ in that`, async () => {
        const on = await rigWith({ model, tagType });
        const [first, count, holder, bits] = lock;
        if (model !== 'SL500F' && tagType.includes('plus'))
          return (await on.refused('UNSUPPORTED', () => lockBlocks(on, first, count))).message.should.match(
            /Only an SL500F/,
          );
        await lockBlocks(on, first, count);
        on.blocks(holder).subarray(0, 2).should.eql(hex(bits));
        (await security(on, first - 1, 2)).should.eql([false, true]);
        await on.refused('WRITE_FAILED', () => write(on, first, pattern(4)));
      });
    }
  }

  it('keeps a filter for Ultralights shut to the NTAG213', async () => {
    isOfKind(
      await tagOf(await rigWith({ model: 'SL500F', tagType: 'ntag213' })),
      'mifare-ultralight',
    ).should.be.false();
  });

  for (const model of MODELS) {
    it(`dumps all of a blank MF0UL21, and formats it to its size, on an ${model}`, async () => {
      const on = await rigWith({ model, tagType: 'MF0UL21' });
      (await on.reading(readImage)).data.should.have.length(41 * 4);
      (await on.changing(formatting(true))).capacity.should.equal(126);
      on.blocks(3).should.eql(hex('E1101000'));
    });

    it(`keeps a message out of the locks of an MF0UL21 that declares 144 bytes, on an ${model}`, async () => {
      const on = await rigWith({ model, tagType: 'MF0UL21' });
      hex('E1101200 0300FE00').copy(on.blocks(3, 2));
      (await on.refused('NO_SPACE', () => on.changing(text(130)))).cause.capacity.should.equal(126);
    });

    it(`goes round the gap of an NTAG I2C 1K on an ${model}`, async () => {
      const on = await rigWith({ model, tagType: 'ntag-i2c-1k' });
      (await rolesOn(on)).should.equal('4-225 data, 226 lock, 227-231 reserved, 232-233 config');
      await on.refused('BAD_INPUT', () => read(on, 226, 2));
      await on.refused('BAD_INPUT', () => write(on, 228, pattern(4), confirm));
      await write(on, 232, '01000000', confirm);
    });

    it(`uses the first sector of an NTAG I2C 2K, and says so of the second, on an ${model}`, async () => {
      const on = await rigWith({ model, tagType: 'ntag-i2c-2k' });
      (await on.changing(text(994))).capacity.should.equal(1004);
      (await on.reading(readNdef)).records[0].data.should.have.length(994);
      (await on.refused('UNSUPPORTED', () => on.changing(text(995)))).message.should.match(/second sector/);
      await on.refused('UNSUPPORTED', () => lockBlocks(on, 16, 32));
      hex('03FF0600').copy(on.blocks(4));
      await on.refused('UNSUPPORTED', () => on.reading(readNdef));
    });

    it(`does with a chip of no row what is safe, and says why not more, on an ${model}`, async () => {
      const on = await rigWith({ model, tagType: 'mifare-ultralight' });
      const row = type2ChipFrom({
        ...TYPE2_CHIPS['mifare-ultralight'],
        pages: 60,
        versions: ['0004030104000F03'],
      });
      on.simulator.remove();
      const clone = on.simulator.place(type2TagOf(row, '04A1A2A3A4A560'));
      clone.stampUid();
      const why = /fit no known chip|no known chip has/;
      const refused = async (code, attempt) => {
        const before = Buffer.from(clone.memory);
        await attempt().should.be.rejectedWith({ code, message: why });
        clone.memory.should.eql(before);
      };
      (await rolesOn(on)).should.equal('4-15 data, 16-59 unknown');
      await refused('UNSUPPORTED', () => on.changing(formatting(true)));
      await refused('UNSUPPORTED', () => lockBlocks(on, 16, 2));
      await refused('NEEDS_CONFIRM', () => write(on, 16, pattern(4)));
      await write(on, 16, pattern(4), confirm);
      await lockBlocks(on, 15);

      // To declare all of its pages is to overstate.
      clone.memory.set(hex('0000 E1101C00 0300FE00'), 10);
      (await rolesOn(on)).should.equal('4-15 data, 16-59 unknown');
      await refused('UNSUPPORTED', () => on.changing(text(60)));
      clone.memory.set(hex('E1101200'), 12);
      (await rolesOn(on)).should.equal('4-39 data, 40-59 unknown');
      (await on.changing(text(135))).capacity.should.equal(142);
      await on.changing(text(136)).should.be.rejectedWith({ code: 'NO_SPACE' });
    });
  }

  it('uses all user pages of an NTAG216 that hides only its settings, and fewer if it hides more', async () => {
    const on = await rigWith({ model: 'SL025', tagType: 'ntag216' });
    on.chip.memory.set([227, 0x80], 227 * 4 + 3);
    (await on.changing(text(858))).capacity.should.equal(868);
    await write(on, 225, pattern(4));
    await on.refused('NEEDS_CONFIRM', () => write(on, 226, pattern(4)));
    on.chip.memory[227 * 4 + 3] = 100;
    (await on.changing(text(338))).capacity.should.equal(348);
    await on.refused('UNSUPPORTED', () => on.changing(text(339)));
  });

  it('does not call a write failed that an unlisted chip may have taken as its password', async () => {
    const on = await rigWith({ model: 'SL500F', tagType: 'ntag213' });
    const row = type2ChipFrom({ ...TYPE2_CHIPS.ntag213, versions: ['0053040201000F03'] });
    on.simulator.remove();
    const clone = on.simulator.place(type2TagOf(row, '04A1A2A3A4A561'));
    clone.stampUid();
    await setKey(on, { key: 'C0FFEE42' }).should.be.rejectedWith({ code: 'UNSUPPORTED' });
    await write(on, 43, 'C0FFEE42', confirm).should.be.rejectedWith({ code: 'OUTCOME_UNKNOWN' });
    clone.memory.subarray(43 * 4, 44 * 4).should.eql(hex('C0FFEE42'));
  });

  it('does not format on firmware that cannot see past page 15', async () => {
    const on = await rigWith({ model: 'SL025', tagType: 'MF0UL21' }, { quirks: { stopsAtPage15: true } });
    (await on.refused('UNSUPPORTED', () => on.changing(formatting(true)))).message.should.match(
      /stops at page 15/,
    );
  });

  it('formats an Ultralight C to its size, though it hides its pages from 16 on', async () => {
    const on = await rigWith({ model: 'SL032', tagType: 'mifare-ultralight-c' });
    on.blocks(42)[0] = 16;
    await on.changing(formatting(true));
    on.blocks(3).should.eql(hex('E1101200'));
  });

  it('finds the right size whichever read of the search is missed', async () => {
    for (let skip = 0; skip < 12; skip++) {
      const on = await rigWith({ model: 'SL025', tagType: 'MF0UL21' });
      on.simulator.faults.once('missTag', { command: 'readPage', skip });
      await on.changing(formatting(true));
      on.blocks(3).should.eql(hex('E1101000'));
    }
  });
});
