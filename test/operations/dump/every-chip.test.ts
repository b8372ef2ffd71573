import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { haveSameMap, rowOf } from '../../../src/formats/dump/images';
import { readImage } from '../../../src/operations/dump/read-image';
import { CHIP_BY_ID } from '../../../src/tags/chips';
import { hexOf } from '../../formats/support';
import { closeRigs } from '../../support/rig';
import { bench, pairsOf } from '../ndef/support';
import { dataBlocksOf, fillBlocks, restoring, unknownBlocks } from './support';

describe('backup and restore of every chip', () => {
  afterEach(closeRigs);

  for (const [model, id] of pairsOf('classic', 'type2', 'vicinity', 'st', 'at88rf020', 'shc1102')) {
    it(`brings back the data of a ${id} on an ${model}`, async () => {
      const { tag, reading, changing } = await bench(model, id);
      const { blockSize, memory } = tag;
      const row = CHIP_BY_ID[id];
      const all = range(0, memory.length / blockSize);
      // Only an SL500 addresses blocks past 255.
      const reached = model.startsWith('SL500') ? all : all.slice(0, 256);
      const dataBlocks = dataBlocksOf(id).slice(0, reached.length);
      fillBlocks(tag, dataBlocks);
      const original = Buffer.from(memory);

      const image = parseDump(formatDump(await reading(readImage), 'json').content);
      image.should.have.properties({ uid: tag.tag.uid, blockSize });
      if (model === 'SL500F') image.type.should.equal(row.type);
      if (row.roleOf && !image.isGuess) haveSameMap(rowOf(image), row).should.be.true();
      const count = image.data.length / blockSize;
      count.should.be.within(reached.length, all.length);
      const hidden = all.filter((block) => ['key', 'reserved'].includes(row.roleOf?.(block)));
      unknownBlocks(image).should.eql([...hidden, ...all.slice(reached.length, count)]);
      const shown = original.map((byte, at) => (image.known[at] ? byte : 0)).subarray(0, count * blockSize);
      hexOf(image.data).should.equal(hexOf(Buffer.from(shown)));

      for (const confirm of [false, true]) {
        const isLost = (block, at) => block % (confirm ? 61 : 7) === 0 || at === dataBlocks.length - 1;
        fillBlocks(tag, dataBlocks.filter(isLost), 0);
        const { written, skipped } = await changing(restoring(image, confirm));
        if (!confirm) written.should.eql(dataBlocks);
        [...written, ...skipped].sort((a, b) => a - b).should.eql(range(0, count));
        hexOf(memory).should.equal(hexOf(original));
      }
    });
  }
});
