// Type 2 chips of every size, with and without protection, through every operation. What is special on each
// comes from the data sheets' figures below, not from src/tags.
import { range } from '../../src/base/bytes';
import { StrongLinkError } from '../../src/base/errors';
import { readImage } from '../../src/operations/dump/read-image';
import { restoreImage } from '../../src/operations/dump/restore';
import { eraseNdef, readNdef } from '../../src/operations/ndef/ndef';
import { type2TagOf } from '../../src/simulator/tags/create-chip';
import { TYPE2_CHIPS, type2ChipFrom } from '../../src/tags/type2';
import { lockBlocks, read, setKey, write } from '../operations/actions';
import { formatting, writing } from '../operations/ndef/support';
import { pattern } from '../support/pairs';
import { closeRigs, rig } from '../support/rig';

const IN_FOURS = [1, 2, 3, 5, 6, 7];
/** The row, its pages, the page after its user pages, pages a lock bit, its first page of settings, its size byte. */
const REAL = [
  ['mifare-ultralight', 16, 16, 0, 0, 0x06],
  ['MF0UL11', 20, 16, 0, 16, 0x06],
  ['ntag210', 20, 16, 0, 16, 0x06],
  ['MF0UL21', 41, 36, 2, 37, 0x10],
  ['ntag212', 41, 36, 2, 37, 0x10],
  ['ntag203', 42, 40, 4, 0, 0x12],
  ['ntag213', 45, 40, 2, 41, 0x12],
  ['mifare-ultralight-c', 48, 40, 4, 0, 0x12],
  ['ntag215', 135, 130, 16, 131, 0x3e],
  ['ntag216', 231, 226, 16, 227, 0x6d],
  ['ntag-i2c-1k', 234, 226, 16, 0, 0x6d],
  ['ntag-i2c-plus-1k', 234, 226, 16, 227, 0x6d],
  ['ntag-i2c-plus-2k', 234, 226, 32, 227, 0x6d],
  ['ntag-i2c-2k', 256, 256, 0, 0, 0xea],
].map(([id, pages, userEnd, pagesPerBit, config, ccSize]) => ({
  row: TYPE2_CHIPS[id],
  pages,
  userEnd,
  pagesPerBit,
  config,
  ccSize,
}));

/** Of another make: it ends as an NTAG does, where there is room. Every other one gives a version of its own. */
function cloneOf(pages) {
  const userEnd = pages > 21 ? pages - 5 : pages;
  const pagesPerBit = userEnd === pages ? 0 : Math.max(2, Math.ceil((userEnd - 16) / 16));
  const config = pagesPerBit && userEnd + 1;
  const tail = config && { config, lock: { page: userEnd, pagesPerBit } };
  const versions = pages % 2 ? ['0053040201000F03'] : undefined;
  const row = type2ChipFrom({
    ...TYPE2_CHIPS['mifare-ultralight'],
    ccSize: undefined,
    pages,
    versions,
    ...tail,
  });
  return { row, pages, userEnd, pagesPerBit, config, ccSize: (userEnd - 4) >> 1 };
}

function seeded(seed) {
  return (below) => ((seed = (seed * 48271) % 0x7fffffff) >> 4) % below;
}

function place(on, { row, userEnd, config }, { declared, protectedFrom, protectsReads }) {
  const tag = type2TagOf(row, `04${(++on.placed).toString(16).padStart(12, '0')}`.toUpperCase());
  tag.stampUid();
  tag.memory.set(declared ? [0xe1, 0x10, declared, 0] : [0, 0, 0, 0], 12);
  pattern((userEnd - 4) * 4).copy(tag.memory, 16);
  tag.memory.set([0x03, 0x00, 0xfe, 0x00], 16);
  if (protectedFrom) tag.memory.set([protectedFrom, protectsReads ? 0x80 : 0], config * 4 + 3);
  on.simulator.remove();
  return on.simulator.place(tag);
}

/** The pages that a bit locks, or nothing if it is no such bit. */
function pagesLockedBy({ userEnd, pagesPerBit, pages }, page, bit) {
  if (page === 2) return bit >= 19 && bit - 16 < pages ? [bit - 16] : [];
  const group = pagesPerBit === 4 && userEnd === 40 ? IN_FOURS.indexOf(bit) : bit;
  if (page !== userEnd || !pagesPerBit || group < 0) return [];
  return range(16 + group * pagesPerBit, pagesPerBit).filter((each) => each < userEnd);
}

async function tryEverything(on, chip, state, random) {
  const tag = place(on, chip, state);
  const special = [...range(0, 4), ...range(chip.userEnd, chip.pages - chip.userEnd)];
  const pageOf = (memory, page) => memory.readUInt32LE(page * 4);
  const done = [];

  /** `mayChange` is asked about each bit of a special page that is not as it was. */
  async function attempt(name, work, mayChange = undefined) {
    const before = Buffer.from(tag.memory);
    await work().then(
      () => done.push(name),
      (error) => error.should.be.instanceOf(StrongLinkError),
    );
    for (const page of special) {
      const changed = pageOf(before, page) ^ pageOf(tag.memory, page);
      const wrong = changed
        ? range(0, 32).filter((bit) => (changed >>> bit) & 1 && !mayChange?.(page, bit))
        : [];
      if (wrong.length > 0)
        throw new Error(
          `${name} changed bits ${wrong} of page ${page}: ${chip.pages} pages, ${JSON.stringify(state)}`,
        );
    }
  }

  const rightContainer = Buffer.of(0xe1, 0x10, chip.ccSize, 0).readUInt32LE();
  await attempt(
    'format',
    () => on.changing(formatting(true)),
    (page) => page === 3 && pageOf(tag.memory, 3) === rightContainer,
  );
  await attempt('short text', () => on.changing(writing('text')));
  await attempt('read NDEF', () => on.reading(readNdef));
  await attempt('erase', () => on.changing(eraseNdef));
  await attempt('too long text', () =>
    on.changing(writing('x'.repeat((chip.userEnd - 4) * 4 - 6 + random(16)))),
  );
  await attempt('read', () => read(on, 0, 4));
  for (const page of range(chip.userEnd - 1, 7)) await attempt('write', () => write(on, page, 'FFFFFFFF'));
  await attempt('dump and restore', async () => {
    await on.changing(async (session) => restoreImage(session, await readImage(session), true));
  });
  for (const [first, count] of [
    [4 + random(12), 1],
    [16, 2],
    [16, 4],
    [16, 16],
    [32, 16],
    [16, 32],
  ]) {
    const asked = range(first, count);
    await attempt(
      'lock',
      () => lockBlocks(on, first, count),
      (page, bit) => {
        const locked = pagesLockedBy(chip, page, bit);
        return locked.length > 0 && locked.every((each) => asked.includes(each));
      },
    );
  }
  await attempt(
    'password',
    () => setKey(on, { key: 'C0FFEE42' }),
    (page) => chip.config > 0 && page === chip.config + 2,
  );
  return done;
}

/** Without GET_VERSION, no command tells a blank chip that hides all pages from 16 on from a plain Ultralight. */
function firstProtected({ pages }, random) {
  const page = random(2) ? pages - 1 - random(6) : 4 + random(pages - 4);
  return page === 16 ? 17 : page;
}

describe('Type 2 chips of every size', function () {
  this.timeout(120_000);
  afterEach(closeRigs);

  const SHARED_SIZES = [16, 20, 41, 42, 44, 45];
  const MODELS = ['SL500F', 'SL500L', 'SL032'];
  for (const [turn, model] of MODELS.entries()) {
    const open = async () => ({
      ...(await rig(model, { baud: 115200, settings: { timeout: 2000 } })),
      placed: 0,
    });

    it(`get no wrong one-time or lock bit from an ${model}`, async () => {
      const [on, random] = [await open(), seeded(1 + turn)];
      // Each reader has the sizes that real chips have, and a third of the others.
      for (const chip of range(12, 245)
        .filter((pages) => pages % 3 === turn || SHARED_SIZES.includes(pages))
        .map(cloneOf)) {
        const declared = () => [0, chip.ccSize, Math.min(0xff, chip.ccSize + 1 + random(8))][random(3)];
        const state = { declared: declared() };
        const done = await tryEverything(on, chip, state, random);
        done.should.containDeep(['read', 'dump and restore']);
        if (state.declared) done.should.containDeep(['short text', 'read NDEF', 'erase']);
        if (!chip.config || (chip.pages > 60 && chip.pages % 4 > 0)) continue;
        const protection = { protectedFrom: firstProtected(chip, random), protectsReads: random(4) > 0 };
        await tryEverything(on, chip, { declared: declared(), ...protection }, random);
      }
    });

    // An SL500L searches as an SL032 does.
    if (model === 'SL500L') continue;
    it(`get none either where they are real chips, whatever an ${model} is let see`, async () => {
      const [on, random] = [await open(), seeded(11 + turn)];
      for (const chip of REAL) {
        const done = await tryEverything(
          on,
          chip,
          { declared: chip.row.formatted ? chip.ccSize : 0 },
          random,
        );
        done.should.containDeep(['format', 'short text', 'dump and restore', 'lock']);
        await tryEverything(on, chip, { declared: chip.ccSize + 2 }, random);
        // A protection from one of these pages makes it look as long as a smaller chip.
        for (const protectedFrom of [20, 41, 42, 44, 45, 135, 227].filter(
          (page) => chip.config && page < chip.pages,
        ))
          await tryEverything(
            on,
            chip,
            { declared: random(2) * chip.ccSize, protectedFrom, protectsReads: true },
            random,
          );
      }
    });
  }
});
