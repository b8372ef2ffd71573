import { lockBlocks, read, tagOf } from '../../operations/actions';
import { closeRigs, rig } from '../../support/rig';

const UID = '04A1B2C3D4E5F6';

async function withTag(model, tagType, quirks?) {
  const on = await rig(model, { quirks });
  return { ...on, chip: on.simulator.place({ tagType, ...(!tagType.startsWith('sr') && { uid: UID }) }) };
}

/** On an NTAG213. */
function protectFromPage0({ memory }) {
  memory[41 * 4 + 3] = 0;
  memory[42 * 4] = 0x80;
}

describe('what an SL500 calls a tag', () => {
  afterEach(closeRigs);

  for (const [tagType, type, chip] of [
    ['mifare-ultralight', 'mifare-ultralight'],
    ['mifare-ultralight-c', 'mifare-ultralight-c'],
    ['MF0UL11', 'mifare-ultralight', 'MF0UL11'],
    ['MF0UL21', 'mifare-ultralight', 'MF0UL21'],
    ['ntag203', 'ntag203'],
    ['ntag210', 'ntag210'],
    ['ntag212', 'ntag212'],
    ['ntag216', 'ntag216'],
    ['ntag-i2c-2k', 'ntag-i2c-2k'],
  ]) {
    it(`${tagType}: ${type} on an SL500F, and its family on an SL500L`, async () => {
      const named = await tagOf(await withTag('SL500F', tagType));
      named.type.should.equal(type);
      if (chip) named.chip.should.equal(chip);
      const plain = await tagOf(await withTag('SL500L', tagType));
      plain.type.should.equal(type === 'mifare-ultralight-c' ? type : 'mifare-ultralight');
      plain.should.not.have.property('chip');
    });
  }

  for (const size of [0x12, 0x3e]) {
    it(`an Ultralight C that declares ${size * 8} bytes is still one`, async () => {
      const on = await withTag('SL500L', 'mifare-ultralight-c');
      on.chip.memory.set([0xe1, 0x10, size, 0], 12);
      (await tagOf(on)).type.should.equal('mifare-ultralight-c');
    });
  }

  it('so is a copy of one that lets its key be read', async () => {
    const on = await withTag('SL500L', 'mifare-ultralight-c');
    on.chip.memory.set([0xe1, 0x10, 0x12, 0], 12);
    on.chip.readableEnd = () => 48;
    (await tagOf(on)).type.should.equal('mifare-ultralight-c');
  });

  for (const type of ['sri512', 'sri2k', 'sri4k', 'srix4k', 'sr176']) {
    it(`${type}, by its UID`, async () =>
      (await tagOf(await withTag('SL500F', type))).type.should.equal(type));
  }

  it('writes the whole system block to lock an SRI512, whose bits are not all in the lock register', async () => {
    const on = await withTag('SL500F', 'sri512');
    await lockBlocks(on, 7);
    on.heard
      .filter(({ name }) => /Write|Lock/.test(name))
      .map(({ data }) => data[0])
      .should.eql([255]);
    on.chip.systemBlock.subarray(2).should.eql(Buffer.of(0x7f, 0xff));
  });

  describe('an NTAG that is protected from page 0 on', () => {
    for (const [model, quirks, type] of [
      ['SL500F', {}, 'ntag213'],
      ['SL500L', { longAnticoll: true }, 'mifare-ultralight'],
      ['SL500A', { longAnticoll: true }, 'mifare-ultralight'],
    ]) {
      it(`is told from a Classic by an ${model} with ${JSON.stringify(quirks)}`, async () => {
        const on = await withTag(model, 'ntag213', quirks);
        protectFromPage0(on.chip);
        (await tagOf(on)).type.should.equal(type);
        const classic = await withTag(model, 'mifare-classic-1k', quirks);
        (await tagOf(classic)).type.should.equal('mifare-classic-1k');
        await read(classic, 4);
      });
    }

    it('is recognised by any SL500 that saw it before it was protected', async () => {
      const on = await withTag('SL500L', 'ntag213');
      await tagOf(on);
      on.simulator.remove();
      await tagOf(on).should.be.rejectedWith({ code: 'NO_TAG' });
      protectFromPage0(on.simulator.place({ tagType: 'ntag213', uid: UID }));
      (await tagOf(on)).type.should.equal('mifare-ultralight');
    });

    it('is named as a possible cause where nothing tells the two apart', async () => {
      const on = await withTag('SL500L', 'ntag213');
      protectFromPage0(on.chip);
      const before = Buffer.from(on.chip.memory);
      await read(on, 4).should.be.rejectedWith({
        code: 'AUTH_FAILED',
        message: /may also be an NTAG.*SL500F/,
      });
      on.chip.memory.should.eql(before);
    });
  });
});
