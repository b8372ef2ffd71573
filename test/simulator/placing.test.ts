import { MODELS } from '../../src/protocol/models';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { REMEMBERED_TAGS } from '../../src/simulator/tag-store';
import { SIMULATED_TAG_TYPES } from '../../src/simulator/tag-types';
import { KNOWN_TAG_TYPES } from '../../src/tags/tag';
import { bytes, hex } from './bench';

const readerOf = (model = 'SL500F') => new SimulatedReader({ model });

function imageOf(technology, type, blockSize, blocks, more = {}) {
  const data = Buffer.alloc(blockSize * blocks, 0x11);
  return { technology, type, blockSize, data, known: [...data].map(() => true), ...more };
}

describe('placing simulated tags', () => {
  it('gives each type a UID of its own', () => {
    const reader = readerOf();
    const tags = Object.fromEntries(
      SIMULATED_TAG_TYPES.map((tagType) => [tagType, reader.place({ tagType }).tag]),
    );
    for (const type of KNOWN_TAG_TYPES) tags[type].type.should.equal(type);
    tags.iso14443b.type.should.equal('unknown');
    tags.MF0UL21.should.have.properties({ type: 'mifare-ultralight', chip: 'MF0UL21' });
    reader.tags.should.have.length(SIMULATED_TAG_TYPES.length);
  });

  it('defaults to a tag that the model sees, and refuses the others', () => {
    for (const reader of MODELS.map(readerOf)) {
      reader.tagTypes.should.containEql(reader.place().tagType);
      for (const tagType of SIMULATED_TAG_TYPES.filter((type) => !reader.tagTypes.includes(type))) {
        (() => reader.place({ tagType })).should.throw({ code: 'UNSUPPORTED', message: /SL500F/ });
      }
    }
    (() => readerOf('SL013').place(readerOf('SL015B').place())).should.throw({ code: 'UNSUPPORTED' });
  });

  it('remembers a tag by its UID, however that is typed', () => {
    const reader = readerOf();
    const tag = reader.place({ tagType: 'ntag215', uid: '04:a1:a2:a3:a4:a5:a6' });
    reader.place();
    reader.remove('04 a1 a2 a3 a4 a5 a6').should.eql([tag]);
    reader.place({ uid: '04A1A2A3A4A5A6' }).should.equal(tag);
    reader.place(tag);
    reader.place({ tagType: 'ntag213', uid: tag.tag.uid }).should.not.equal(tag);
    reader.remove().should.have.length(2);
  });

  it('forgets the oldest tag, unless it is in the field', () => {
    const reader = readerOf();
    const [resting, gone] = [reader.place({ uid: 'FF000001' }), reader.place({ uid: 'FF000002' })];
    reader.remove('FF000002');
    for (let n = 0; n < REMEMBERED_TAGS; n++) {
      reader.remove(reader.place({ uid: n.toString(16).padStart(8, '0') }).tag.uid);
    }
    reader.place({ uid: 'FF000001' }).should.equal(resting);
    reader.place({ uid: 'FF000002' }).should.not.equal(gone);
  });

  it('infers a type from a UID', () => {
    for (const [model, uid, type] of [
      ['SL500F', 'CAFE0001', 'mifare-classic-1k'],
      ['SL500F', '04A1A2A3A4A5A6', 'mifare-ultralight'],
      ['SL013', '04A1A2A3A4A5A6', 'mifare-classic-1k'],
      ['SL500F', 'E007800000000001', 'tag-it'],
      ['SL500F', '6005000000000001', 'srf55v'],
      ['SL500F', 'D0020C0000000001', 'srix4k'],
      ['SL500F', 'E002000000000001', 'unknown'],
    ]) {
      readerOf(model).place({ uid }).tag.type.should.equal(type);
    }
  });

  it('refuses a UID or an image that does not fit', () => {
    const reader = readerOf();
    for (const options of [
      { tagType: 'ntag213', uid: 'CAFE0001' },
      { tagType: 'tag-it', uid: 'E004010012345678' },
      { tagType: 'icode-sli', uid: 'E002000000000001' },
      { uid: '0102030405060708' },
      { uid: 'nonsense' },
      { tagType: 'nonsense' },
      { tagType: 'mifare-classic-1k', image: imageOf('iso14443a', 'mifare-classic-4k', 16, 256) },
      { image: imageOf('iso14443a', 'unknown', 16, 20) },
    ]) {
      (() => reader.place(options)).should.throw({ code: 'BAD_INPUT' });
    }
    reader.tags.should.be.empty();
  });

  it('replaces memory with an image, and unknown keys with factory ones', () => {
    const reader = readerOf();
    reader.place({ uid: 'CAFE0001' }).memory.fill(0x77);
    const image = imageOf('iso14443a', 'mifare-classic-1k', 16, 64, { uid: 'CAFE0001' });
    image.known[48] = image.known[55] = false;
    const { memory } = reader.place({ image });
    hex(memory.subarray(0, 48)).should.equal('11'.repeat(48));
    memory.subarray(48, 64).should.eql(bytes('FFFFFFFFFFFF FF0780 11 111111111111'));
    reader.tags.should.have.length(1);
    hex(reader.place({ image, uid: '01020304' }).memory.subarray(0, 5)).should.equal('0102030404');
  });

  it('gives an image without a UID one that suits its size', () => {
    const image = imageOf('iso15693', 'unknown', 4, 40, { afi: 7, locked: [false, true] });
    const tag = readerOf().place({ image });
    tag.tag.should.eql({ ...tag.tag, type: 'icode-sli', afi: 7, dsfid: 0 });
    tag.tag.should.not.have.property('chip');
    [tag.memory.length, tag.locked.indexOf(true)].should.eql([160, 1]);
    readerOf()
      .place({ image: imageOf('iso15693', 'srf55v', 8, 32) })
      .tag.uid.should.startWith('6005');
  });
});
