// Files of Ultralights and NTAGs that name another chip than they are from, or lack some of it. They are laid
// out by hand, and restored with confirm.
import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readImage } from '../../../src/operations/dump/read-image';
import {
  flipperFile,
  oldProxmarkFile,
  proxmarkFile,
  rawFile,
  UID_PAGES,
} from '../../formats/dump/type2-files';
import { hexOf } from '../../formats/support';
import { closeRigs } from '../../support/rig';
import { bench, withKeys, writing } from '../ndef/support';
import { restoring } from './support';

const VERSIONS = {
  none: '0000000000000000',
  MF0UL21: '0004030101000E03',
  ntag213: '0004040201000F03',
  ntag216: '0004040201001303',
  ultralightAes: '0004030104000F03',
};
const SETTINGS = ['040000FF', '00050000', '00000000', '00000000'];

/** Page 15 is locked, and holds data. `rest` gives pages by number. */
function pagesOf(count, container, rest = {}) {
  const pages = { ...UID_PAGES, 2: '04480080', 3: container, 15: 'C0FFEE42', ...rest };
  return range(0, count).map((page) => pages[page] ?? '00000000');
}

const from = (first, pages) => Object.fromEntries(pages.map((page, at) => [first + at, page]));
const ofRelease1 = (Type, pages) => ({
  StrongLink: { Version: 1, Type },
  FileType: 'mfu',
  blocks: { ...pages },
});

const NTAG213 = pagesOf(45, 'E1101200', from(40, ['010000BD', ...SETTINGS]));
const MF0UL21 = pagesOf(41, 'E1101000', from(36, ['010000BD', ...SETTINGS]));
const NTAG203 = pagesOf(42, 'E1101200', { 40: '02000000' });

describe('restoring with confirm', () => {
  afterEach(closeRigs);

  for (const [what, tagType, lockPage, file] of [
    ['a Flipper file', 'ntag213', 40, flipperFile('NTAG213', VERSIONS.ntag213, NTAG213)],
    ['a Flipper file without a version', 'ntag213', 40, flipperFile('NTAG213', undefined, NTAG213)],
    ['a Flipper file', 'MF0UL21', 36, flipperFile('Mifare Ultralight 21', VERSIONS.MF0UL21, MF0UL21)],
    ['a Flipper file', 'ntag203', 40, flipperFile('NTAG203', VERSIONS.none, NTAG203)],
    ['a Proxmark file', 'ntag213', 40, proxmarkFile(VERSIONS.ntag213, NTAG213)],
    ['an old Proxmark file', 'ntag213', 40, oldProxmarkFile(VERSIONS.ntag213, NTAG213)],
    ['a raw file', 'MF0UL21', 36, rawFile(MF0UL21)],
  ]) {
    it(`gives an ${tagType} the locks of ${what} of one`, async () => {
      const { changing, got } = await bench('SL500F', tagType);
      (await changing(restoring(parseDump(file), true))).written.should.containDeep([2, 3, lockPage]);
      got(2).should.endWith('0080');
      got(lockPage).should.match(/^0[12]/);
    });
  }

  it("believes a file without the maker's marks as long as it locks nothing past page 15", async () => {
    const { changing, got } = await bench('SL500F', 'MF0UL21');
    await changing(restoring(parseDump(rawFile(pagesOf(41, 'E1101000'))), true));
    got(3).should.equal('E1101000');
  });

  const large = pagesOf(231, 'E110EA00', from(226, ['FF3F0000', '000000FF']));
  for (const [what, tagType, file] of [
    [
      'a chip that a Flipper named by its size',
      'ntag213',
      flipperFile('NTAG213', VERSIONS.ultralightAes, NTAG213),
    ],
    [
      'a chip whose version a Flipper did not know',
      'mifare-ultralight',
      flipperFile('Mifare Ultralight', '0004040502011703', pagesOf(16, '00000000')),
    ],
    [
      'a copy of an NTAG213 that gives no version',
      'ntag203',
      flipperFile('NTAG203', VERSIONS.none, NTAG213.slice(0, 42)),
    ],
    [
      'a larger chip that gives no version',
      'ntag203',
      flipperFile('NTAG203', VERSIONS.none, pagesOf(42, '00000000', { 40: 'FF000000' })),
    ],
    [
      'the start of an MF0UL21, from release 1.0.0',
      'mifare-ultralight',
      ofRelease1('mifare-ultralight', MF0UL21.slice(0, 16)),
    ],
    ['an NTAG I2C 2K, from release 1.0.0', 'ntag216', ofRelease1('ntag216', large)],
    [
      'a chip with data where the locks would be',
      'MF0UL21',
      rawFile(pagesOf(41, '00000000', { 36: '41424344' })),
    ],
    [
      'a chip with data where the settings would be',
      'MF0UL11',
      rawFile(pagesOf(20, '00000000', { 16: '414243FF', 17: '47484950' })),
    ],
    [
      "a chip with data where an Ultralight C's counter would be",
      'mifare-ultralight-c',
      rawFile(pagesOf(48, '00000000', { 40: 'FF000000', 41: '41424344' })),
    ],
  ]) {
    it(`takes only data from ${what}`, async () => {
      const { tag, changing } = await bench('SL500F', tagType);
      const expected = Buffer.from(tag.memory).fill(0, 16, 24);
      expected.write('C0FFEE42', 15 * 4, 'hex');
      (await changing(restoring(parseDump(file), true))).reasons.unproven.should.containDeep([2, 3]);
      hexOf(tag.memory).should.equal(hexOf(expected));
    });
  }

  for (const layOut of [proxmarkFile, oldProxmarkFile]) {
    it(`takes only data from a ${layOut.name} with a version that no chip has`, async () => {
      const { changing, got } = await bench('SL500F', 'ntag213');
      await changing(restoring(parseDump(layOut(VERSIONS.ultralightAes, NTAG213)), true));
      [got(2).slice(4), got(15), got(40)].should.eql(['0000', 'C0FFEE42', '000000BD']);
    });
  }

  it('does not believe the chip that our own Flipper file names for an unknown one', async () => {
    const file = formatDump(parseDump(rawFile(pagesOf(30, 'E1100A00'))), 'nfc').content;
    file.should.match(/type: Mifare Ultralight 21/);
    const { changing, got } = await bench('SL500F', 'MF0UL21');
    await changing(restoring(parseDump(file), true));
    [got(2).slice(4), got(3), got(15)].should.eql(['0000', '00000000', 'C0FFEE42']);
  });

  it("gives a tag with the dump's UID no size that is another chip's", async () => {
    const { changing, got } = await bench('SL025', 'MF0UL21', { uid: '04010203040506' });
    const file = ofRelease1('mifare-ultralight', pagesOf(16, 'E1100600'));
    (await changing(restoring(parseDump(file), true))).reasons.unproven.should.eql([3]);
    got(3).should.equal('00000000');
  });

  it('neither locks nor marks as read-only what the file does not hold', async () => {
    const { changing, got } = await bench('SL500F', 'ntag213');
    const file = flipperFile('NTAG213', VERSIONS.ntag213, NTAG213.with(3, 'E110120F'), 8);
    const { written } = await changing(restoring(parseDump(file), true));
    [written, got(2).slice(4), got(3)].should.eql([[4, 5, 6, 7], '0000', 'E1101200']);
  });
});

describe('restoring onto an NTAG216 with a password', () => {
  afterEach(closeRigs);

  /** The dump has a text of this length, which the tag has since lost. */
  async function protectedFrom(model, page, length) {
    const setup = await bench(model, 'ntag216');
    await setup.changing(writing('x'.repeat(length)));
    const image = await setup.reading(readImage);
    const text = setup.got(4, 222 * 4);
    setup.tag.memory.fill(0, 16, 226 * 4);
    setup.put(227, `040000${hexOf(Buffer.of(page))} 80050000 C0FFEE42`);
    return { ...setup, image, holdsText: () => setup.got(4, 222 * 4).should.equal(text) };
  }

  for (const [model, page, target] of [
    ['SL500F', 4, withKeys('C0FFEE42')],
    ['SL025', 227, {}],
  ]) {
    it(`reaches the last user page on an ${model}, if it is protected from page ${page}`, async () => {
      const { changing, image, holdsText } = await protectedFrom(model, page, 858);
      (await changing(restoring(image), target)).written.should.eql(range(4, 222));
      holdsText();
    });
  }

  it('takes the data of another NTAG216, though its end is hidden', async () => {
    const { changing, image, holdsText } = await protectedFrom('SL025', 227, 858);
    const { written } = await changing(restoring({ ...image, uid: '04010203040506' }, true));
    written.should.eql(range(4, 222));
    holdsText();
  });

  it('says that a reader cannot give the password', async () => {
    const { refused, image } = await protectedFrom('SL500L', 4, 20);
    const own = Buffer.from('C0FFEE42', 'hex');
    await refused(restoring(image), 'READ_FAILED', /only an SL500F/, { keys: { keys: [own], own } });
  });

  it('writes a message that ends clear of what a reader cannot open, and no half of one', async () => {
    const short = await protectedFrom('SL025', 100, 330);
    (await short.changing(restoring(short.image))).written.should.eql(range(4, 88));
    short.holdsText();
    const long = await protectedFrom('SL025', 100, 360);
    await long.refused(restoring(long.image, true), 'UNSUPPORTED', /message reaches page 92.*password hides/);
  });
});
