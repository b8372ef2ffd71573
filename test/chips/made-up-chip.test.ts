// The package is built anew with one more row in the chip table, and no other change.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { rolesOf } from '../tags/roles';
import { hex, pattern } from '../support/pairs';

const ROW = `madeup: { label: 'Made-up 77', pages: 77, versions: ['0099040201001003'], lock: { page: 72, pagesPerBit: 8 },
  config: 73, sampleUid: '04112233440077' },`;
const TABLE = 'export const NTAG_ROWS = {';

const ENTRY = [
  '../../src/formats/dump/dump',
  '../../src/operations/dump/read-image',
  '../../src/operations/dump/restore',
  '../../src/operations/memory-map',
  '../../src/tags/tag',
  '../../scripts/chip-reference',
  '../operations/actions',
  '../operations/ndef/support',
  '../support/rig',
].map((path) => `export * from '${path}';`);

async function buildWithRow() {
  const addRow = ({ path }) => ({
    contents: readFileSync(path, 'utf8').replace(TABLE, TABLE + ROW),
    loader: 'ts',
  });
  const { outputFiles } = await build({
    stdin: { contents: ENTRY.join('\n'), resolveDir: __dirname },
    bundle: true,
    write: false,
    platform: 'node',
    packages: 'external',
    plugins: [{ name: 'row', setup: (setup) => setup.onLoad({ filter: /rows[\\/]ntag\.ts$/ }, addRow) }],
  });
  const made = { exports: {} };
  new Function('module', 'require', '__dirname', outputFiles[0].text)(
    made,
    require,
    join(__dirname, '../../scripts'),
  );
  return made.exports;
}

describe('a made-up chip, added as one row', () => {
  let built;
  before(async () => (built = await buildWithRow()));
  afterEach(() => built.closeRigs());

  it('is a type for filters, and is in the documentation', async () => {
    built.KNOWN_TAG_TYPES.should.containEql('madeup');
    (await built.chipReference()).should.match(/Made-up 77 .*`madeup`.* 77 × 4 .*4 to 71.*272 /);
  });

  for (const [model, type] of [
    ['SL500F', 'madeup'],
    ['SL025', 'mifare-ultralight'],
  ]) {
    it(`is identified, mapped, simulated, formatted, locked, dumped and restored on an ${model}`, async () => {
      const on = await built.bench(model, 'madeup');
      (await built.tagOf(on)).type.should.equal(type);
      const map = await on.reading(built.readMemoryMap);
      rolesOf({ blockCount: map.length, roleOf: (page) => map[page].role }).should.equal(
        '0-1 manufacturer, 2 lock, 3 otp, 4-71 data, 72 lock, 73-74 config, 75-76 key',
      );
      (await on.changing(built.formatting(true))).capacity.should.equal(268);
      on.got(3).should.equal('E1102200');
      await built.write(on, 6, pattern(66 * 4));
      await built.lockBlocks(on, 64, 8);
      on.got(72).should.equal('400000BD');

      const image = await on.reading(built.readImage);
      for (const [at, format] of ['json', 'bin', 'eml'].entries()) {
        on.simulator.remove();
        const blank = on.simulator.place({ tagType: 'madeup', uid: `0400000000000${at}` });
        const opened = built.parseDump(built.formatDump(image, format).content);
        await on.changing((session) => built.restoreImage(session, opened, true));
        blank.memory.subarray(12, 72 * 4).should.eql(on.tag.memory.subarray(12, 72 * 4));
        blank.memory.subarray(72 * 4, 73 * 4).should.eql(hex('400000BD'));
      }
    });
  }
});
