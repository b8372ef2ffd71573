// ST's type B chips, and the ISO 15693 chips that are big, wide or partly lockable.
import { readMemoryMap } from '../../src/operations/memory-map';
import { readNdef } from '../../src/operations/ndef/ndef';
import { isOfKind } from '../../src/tags/tag';
import { lockBlocks, read, security, tagOf, write } from '../operations/actions';
import { formatting, writing } from '../operations/ndef/support';
import { hex, pattern, rigWith } from '../support/pairs';
import { closeRigs } from '../support/rig';

const text = (length) => writing('x'.repeat(length));
const NAMES_READERS = /These can: SL500D, SL500F\./;

describe("ST's type B chips", () => {
  afterEach(closeRigs);

  for (const [tagType, type, blocks] of [
    ['sri4k', 'sri4k', 128],
    ['sri2k', 'sri2k', 64],
    ['sri512', 'sri512', 16],
    ['srt512', 'sri512', 16],
  ]) {
    it(`names, maps, writes and locks the ${tagType}`, async () => {
      const on = await rigWith({ model: 'SL500F', tagType });
      const tag = await tagOf(on);
      [tag.type, isOfKind(tag, 'unknown')].should.eql([type, true]);
      await write(on, blocks - 1, '01020304');
      on.blocks(blocks - 1).should.eql(hex('01020304'));
      await on.refused('BAD_INPUT', () => read(on, blocks));
      await on.refused('NEEDS_CONFIRM', () => write(on, 0, '01020304'));
      await lockBlocks(on, 9);
      on.chip.systemBlock.should.eql(hex('FFFFFFFD'));
      const map = await on.reading(readMemoryMap);
      [map.length, map[8].role, map[9].role].should.eql([blocks, 'data', 'locked']);
    });
  }

  it('locks block 7 of an SRI512 alone, in the third byte of block 255', async () => {
    const on = await rigWith({ model: 'SL500F', tagType: 'sri512' });
    await lockBlocks(on, 7);
    on.chip.systemBlock.should.eql(hex('FFFF7FFF'));
    (await security(on, 6, 3)).should.eql([false, true, false]);
  });
});

describe('large ISO 15693 chips', () => {
  afterEach(closeRigs);

  // Blocks, their size, the start of the memory once formatted, and the longest message.
  for (const [tagType, blocks, size, start, capacity] of [
    ['icode-dna', 63, 4, 'E1401F00 0300FE00', 246],
    ['icode-slix-l', 8, 4, 'E1400300 0300FE00', 22],
    ['m24lr04e', 128, 4, 'E1403F00 0300FE00', 500],
    ['st25dv16k', 512, 4, 'E2400000 000000FF 0300FE00', 2036],
    ['m24lr16e', 512, 4, 'E2400000 000000FF 0300FE00', 2036],
    ['st25dv64k', 2048, 4, 'E2400000 000003FF 0300FE00', 8180],
    ['m24lr64e', 2048, 4, 'E2400000 000003FF 0300FE00', 8180],
    ['mb89r118', 250, 8, 'E140F900 0300FE00', 1988],
  ]) {
    it(`reads, writes, maps and formats all of the ${tagType}`, async () => {
      const on = await rigWith({ model: size === 8 ? 'SL500D' : 'SL500F', tagType });
      await write(on, blocks - 2, pattern(2 * size));
      on.blocks(blocks - 2, 2).should.eql(pattern(2 * size));
      (await read(on, 0, blocks)).data.should.eql(on.blocks(0, blocks));
      await on.refused('BAD_INPUT', () => read(on, blocks + 1));
      (await on.reading(readMemoryMap)).filter(({ role }) => role === 'data').should.have.length(blocks);

      (await on.changing(formatting(false))).capacity.should.equal(capacity);
      on.chip.memory.subarray(0, hex(start).length).should.eql(hex(start));
      const length = Math.min(capacity, 1200) - 10;
      await on.changing(text(length));
      (await on.reading(readNdef)).records[0].data.should.have.length(length);
    });
  }

  it('locks only the blocks that have a lock', async () => {
    const on = await rigWith({ model: 'SL500F', tagType: 'st25dv64k' });
    (await on.refused('UNSUPPORTED', () => lockBlocks(on, 1, 2))).message.should.match(/only its first 2/);
    await lockBlocks(on, 0, 2);
    (await security(on, 0, 300)).lastIndexOf(true).should.equal(1);
    const sectored = await rigWith({ model: 'SL500F', tagType: 'm24lr04e' });
    await sectored.refused('UNSUPPORTED', () => lockBlocks(sectored, 0));
    const counting = await rigWith({ model: 'SL015B', tagType: 'icode-dna' });
    await counting.refused('BAD_INPUT', () => lockBlocks(counting, 62, 2));
    await counting.refused('NEEDS_CONFIRM', () => write(counting, 63, '01000000'));
  });

  it('uses the first 256 blocks on an SL015B, and names the readers that reach the rest', async () => {
    const on = await rigWith({ model: 'SL015B', tagType: 'st25dv64k' });
    const tag = await tagOf(on);
    [tag.type, tag.chip, isOfKind(tag, 'unknown')].should.eql(['st25dv', 'ST25DV16K/64K', true]);
    await write(on, 255, pattern(4));
    for (const attempt of [() => read(on, 256), () => read(on, 2000), () => write(on, 255, pattern(8))])
      (await on.refused('UNSUPPORTED', attempt)).message.should.match(NAMES_READERS);

    hex('E2400000 000003FF 0300FE00').copy(on.chip.memory);
    (await on.changing(text(1002))).capacity.should.equal(1012);
    (await on.refused('UNSUPPORTED', () => on.changing(text(1003)))).message.should.match(NAMES_READERS);
    hex('03FF0500').copy(on.blocks(2));
    await on.refused('UNSUPPORTED', () => on.reading(readNdef));
  });

  for (const tagType of ['m24lr64e', 'mb89r118']) {
    it(`says on a CM015M which readers can use the ${tagType}`, async () => {
      const on = await rigWith({ model: 'CM015M', tagType });
      const block = pattern(on.chip.blockSize);
      for (const attempt of [
        () => read(on, 0),
        () => write(on, 0, block),
        () => on.changing(formatting(true)),
      ])
        (await on.refused('UNSUPPORTED', attempt)).message.should.match(NAMES_READERS);
    });
  }
});
