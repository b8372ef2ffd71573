// The files that other tools make of locked Type 2 chips of every size, each planned onto every listed chip.
import { range } from '../../src/base/bytes';
import { parseDump } from '../../src/formats/dump/dump';
import { fitOf } from '../../src/operations/dump/restore-fit';
import { planRestore } from '../../src/operations/dump/restore-plan';
import { flipperFile, proxmarkFile, rawFile, UID_PAGES } from '../formats/dump/type2-files';
import { hexOf, resultUnless } from '../formats/support';
import { cloneOf, pagesLockedBy, REAL, seeded } from './type2-models';

const TAG = { uid: '04A1A2A3A4A5A6', technology: 'iso14443a' };
const NO_VERSION = '0000000000000000';
/** A Flipper goes by the size byte of the version. Without one, it looks whether page 41 reads. */
const FLIPPER_NAMES = {
  '0B': ['Mifare Ultralight 11', 20],
  '0E': ['Mifare Ultralight 21', 41],
  '0F': ['NTAG213', 45],
  11: ['NTAG215', 135],
  13: ['NTAG216', 231],
};

function pagesOf({ row, pages, userEnd, pagesPerBit, config }, declared, random) {
  const all = range(0, pages).map((page) =>
    page < userEnd ? hexOf(Buffer.from(range(0, 4).map(() => random(256)))) : '00000000',
  );
  all.splice(
    0,
    4,
    ...UID_PAGES,
    '0448F0FF',
    declared ? hexOf(Buffer.of(0xe1, 0x10, declared, 0)) : '00000000',
  );
  if (pagesPerBit) all[userEnd] = config ? '020000BD' : '02000000';
  if (row.desConfig) all[42] = '30000000';
  if (config) all.splice(config, 2, '040000FF', '40050000');
  return all;
}

function filesOf(version, pages) {
  const silent = pages.length > 41 ? ['NTAG203', 42] : ['Mifare Ultralight', 16];
  const [name, total] =
    version === NO_VERSION ? silent : (FLIPPER_NAMES[version.slice(12, 14)] ?? ['Mifare Ultralight', 16]);
  const shown = range(0, total).map((page) => pages[page] ?? '00000000');
  return {
    raw: rawFile(pages),
    proxmark: proxmarkFile(version, pages),
    flipper: flipperFile(name, version, shown, Math.min(total, pages.length)),
    ...Object.fromEntries(
      [16, 20, 41, 42, 45].map((count) => [`cut at ${count}`, rawFile(pages.slice(0, count))]),
    ),
  };
}

/** Why this write is wrong, if it is. */
function faultOf({ block, data }, source, target) {
  if (block === 3 && data[2] > target.ccSize) return 'declares too much';
  if (block < target.userEnd || !data.some(Boolean)) return undefined;
  if (block > target.userEnd || !target.pagesPerBit)
    return source.config === target.config ? undefined : 'takes something else for settings';
  const [was, is] = [source, target].map((chip) => String(pagesLockedBy(chip, block, 1)));
  return was === is ? undefined : `locks ${is}`;
}

describe('the files of Type 2 chips of every size', () => {
  it('give no listed chip a lock, a setting or a size that meant something else', () => {
    const random = seeded(7);
    const sizes = range(12, 245).filter((pages) => pages < 50 || pages % 8 === 7);
    const faults = [];
    let locksRestored = 0;
    for (const source of [...REAL, ...sizes.map(cloneOf)]) {
      for (const declared of source.row.formatted ? [source.ccSize] : [0, source.ccSize]) {
        const pages = pagesOf(source, declared, random);
        for (const [kind, file] of Object.entries(filesOf(source.row.versions?.[0] ?? NO_VERSION, pages))) {
          const image = resultUnless('BAD_INPUT', () => parseDump(file));
          for (const target of image ? REAL : []) {
            const fit = resultUnless('WRONG_TAG', () => fitOf(image, TAG, target.row));
            for (const write of fit ? planRestore(fit, target.row, true).writes : []) {
              const fault = faultOf(write, source, target);
              if (fault)
                faults.push(`${kind}, ${source.pages} pages, ${declared}, on ${target.row.id}: ${fault}`);
              if (source === target && write.block === target.userEnd) locksRestored++;
            }
          }
        }
      }
    }
    faults.should.eql([]);
    locksRestored.should.be.above(20);
  });
});
