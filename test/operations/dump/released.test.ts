// Release 1.0.0 made these files of chips that it did not know, so they are short or name another chip. Each
// tag had its usual UID, and in each data block the block's number plus one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDump } from '../../../src/formats/dump/dump';
import { CHIP_BY_ID } from '../../../src/tags/chips';
import { hexOf } from '../../formats/support';
import { closeRigs } from '../../support/rig';
import { bench } from '../ndef/support';
import { dataBlocksOf, fillBlocks, restoring } from './support';

const FIXTURES = join(__dirname, '../../fixtures');
const open = (name) => parseDump(readFileSync(join(FIXTURES, name)));
const NAME = /^dump-1\.0\.0-(.+)\.\w+$/;

describe('dumps that release 1.0.0 made of chips that it did not know', () => {
  afterEach(closeRigs);

  for (const name of readdirSync(FIXTURES).filter((each) => NAME.test(each))) {
    const [, id] = NAME.exec(name);
    const { family, sampleUid } = CHIP_BY_ID[id];
    const another = `${sampleUid.slice(0, -2)}99`;

    for (const [model, uid] of [
      ['SL500F', sampleUid],
      [family === 'type2' ? 'SL031' : 'SL015B', sampleUid],
      ['SL500F', another],
    ]) {
      it(`${name} restores onto ${uid === another ? 'another such' : 'its'} tag on an ${model}`, async () => {
        const { tag, changing } = await bench(model, id, { uid });
        const image = open(name);
        // It left out two pages of this chip, where the one that it named has a password.
        const isHeld = (block) => block < image.data.length / 4 && !(id === 'ntag-i2c-2k' && block > 228);
        const held = dataBlocksOf(id).filter(isHeld);
        fillBlocks(tag, dataBlocksOf(id));
        const original = hexOf(tag.memory);
        fillBlocks(
          tag,
          held.filter((block, at) => at % 9 === 0 || block === held.at(-1)),
          0xee,
        );
        (await changing(restoring(image, true))).written.should.containDeep(held);
        hexOf(tag.memory).should.equal(original);
      });
    }
  }

  it('give a larger chip of the type no size for its one-time page', async () => {
    const image = open('dump-1.0.0-MF0UL21.json');
    image.data.write('E1100600', 12, 'hex');
    const { changing, got } = await bench('SL500F', 'MF0UL21', { uid: '04010203040506' });
    (await changing(restoring(image, true))).reasons.unproven.should.eql([2, 3]);
    got(3).should.equal('00000000');
  });
});
