// Type 2 chips of every size, with and without protection, through every operation. STRONGLINK_EXHAUSTIVE
// gives each reader all sizes, in place of a sample.
import { range } from '../../src/base/bytes';
import { StrongLinkError } from '../../src/base/errors';
import { readImage } from '../../src/operations/dump/read-image';
import { restoreImage } from '../../src/operations/dump/restore';
import { eraseNdef, readNdef } from '../../src/operations/ndef/ndef';
import { type2TagOf } from '../../src/simulator/tags/create-chip';
import { lockBlocks, read, setKey, write } from '../operations/actions';
import { formatting, writing } from '../operations/ndef/support';
import { pattern } from '../support/pairs';
import { closeRigs, rig } from '../support/rig';
import { cloneOf, pagesLockedBy, REAL, seeded } from './type2-models';

const IS_EXHAUSTIVE = Boolean(process.env.STRONGLINK_EXHAUSTIVE);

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
  this.timeout(IS_EXHAUSTIVE ? 600_000 : 120_000);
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
      // The sample has the sizes that several real chips have or show, and for each reader its own few others.
      for (const chip of range(12, 245)
        .filter((pages) => IS_EXHAUSTIVE || pages % 27 === 3 + 9 * turn || SHARED_SIZES.includes(pages))
        .map(cloneOf)) {
        const declared = () => [0, chip.ccSize, Math.min(0xff, chip.ccSize + 1 + random(8))][random(3)];
        const state = { declared: declared() };
        const done = await tryEverything(on, chip, state, random);
        done.should.containDeep(['read', 'dump and restore']);
        if (state.declared) done.should.containDeep(['short text', 'read NDEF', 'erase']);
        if (!chip.config) continue;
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
        // A protection from one of these pages makes it look as long as a smaller chip, unless it gives its version.
        const lookalikes = [20, 41, 42, 44, 45, 135, 227].filter((page) => chip.config && page < chip.pages);
        for (const protectedFrom of lookalikes.slice(IS_EXHAUSTIVE || model !== 'SL500F' ? 0 : -1))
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
