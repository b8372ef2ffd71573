import { listTags } from '../../src/operations/info';
import { writeVicinityByte } from '../../src/operations/vicinity-bytes';
import { forPairs, hex, ofFamily, ofType, pattern, rigWith } from '../support/pairs';
import { closeRigs, failureOf } from '../support/rig';
import { lockBlocks, lockByte, read, security, setKey, tagOf, write } from './actions';

const isFull = ({ family, isMinimal }) => family === 'vicinity' && !isMinimal;
const writeByte = (on, which, value) => on.changing((session) => writeVicinityByte(session, which, value));
const lockedBlocks = ({ locked }) => locked.flatMap((isLocked, block) => (isLocked ? [block] : []));

describe('ISO 15693', () => {
  afterEach(closeRigs);

  forPairs(
    'locks blocks, after which they stay as they are',
    ofFamily('vicinity'),
    async (on, { blockCount }) => {
      await on.refused('BAD_INPUT', () => lockBlocks(on, blockCount - 2, 3));
      await lockBlocks(on, 2, 2);
      lockedBlocks(on.chip).should.eql([2, 3]);
      await on.refused('WRITE_FAILED', () => write(on, 3, pattern(8)));
      await on.refused('UNSUPPORTED', () => setKey(on, { key: '01020304' }));
    },
  );

  forPairs(
    'reports and verifies locks',
    (pair) => isFull(pair) || (pair.isMinimal && pair.model.startsWith('SL500')),
    async (on, { blockCount }) => {
      on.chip.locked[blockCount - 1] = true;
      on.simulator.faults.once('ignoreWrite', { command: 'lockBlock', skip: 1 });
      const error = await failureOf(lockBlocks(on, 1, 3));
      error.code.should.equal('LOCK_FAILED');
      error.cause.should.have.properties({ block: 2, locked: [1] });
      await lockBlocks(on, 1, 2);
      lockedBlocks(on.chip).should.eql([1, 2, blockCount - 1]);
      (await security(on, 0, blockCount)).should.eql(on.chip.locked);
    },
  );

  forPairs('writes and locks the AFI and the DSFID', isFull, async (on) => {
    for (const [which, value] of [
      ['afi', 0xaa],
      ['dsfid', 0xbd],
    ]) {
      on.simulator.faults.once('ignoreWrite');
      await on.refused('WRITE_FAILED', () => writeByte(on, which, value));
      await writeByte(on, which, value);
      on.simulator.faults.once('ignoreWrite');
      await on.refused('LOCK_FAILED', () => lockByte(on, which));
      on.chip[`${which}Locked`].should.be.false();
      await lockByte(on, which);
      on.chip[`${which}Locked`].should.be.true();
      await lockByte(on, which);
      await on.refused('WRITE_FAILED', () => writeByte(on, which, 1));
    }
    on.chip.should.have.properties({ afi: 0xaa, dsfid: 0xbd });
    (await tagOf(on)).should.have.properties({ afi: 0xaa, dsfid: 0xbd });
  });

  forPairs(
    'has no AFI or DSFID on other tags',
    (pair) => pair.isMinimal || (pair.model === 'SL500F' && ['ntag213', 'sr176'].includes(pair.tagType)),
    async (on) => {
      for (const which of ['afi', 'dsfid']) {
        await on.refused('UNSUPPORTED', () => writeByte(on, which, 1));
        await on.refused('UNSUPPORTED', () => lockByte(on, which));
      }
    },
  );

  forPairs(
    'guards the counter of an SLIX2',
    ({ name }) => name === 'ICODE SLIX2',
    async (on) => {
      await on.refused('NEEDS_CONFIRM', () => write(on, 78, pattern(8)));
      await on.refused('BAD_INPUT', () => lockBlocks(on, 77, 3));
      await write(on, 79, '01000000', { confirm: true });
      on.simulator.faults.once('ignoreWrite');
      await on.refused('WRITE_FAILED', () => write(on, 79, '01000000', { confirm: true }));
      await write(on, 79, '01000000', { confirm: true });
      on.blocks(79).should.eql(hex('02000000'));
    },
  );

  forPairs('finds out whether an SRF55V wants the option flag', ofType('srf55v'), async (on) => {
    for (const optionFlag of [true, false]) {
      on.chip.optionFlag = optionFlag;
      await write(on, 5, pattern(4, Number(optionFlag)));
      on.blocks(5).should.eql(pattern(4, Number(optionFlag)));
    }
  });

  for (const count of [2, 9]) {
    forPairs(
      `acts on one of ${count} tags, and only by its uid`,
      ofType('icode-sli', 'SL500D', 'SL500F'),
      async (on) => {
        const others = Array.from({ length: count - 1 }, (_, n) =>
          on.simulator.place({ uid: `${n % 2 ? 'E00401' : 'E00700'}000000${n}00${n}` }),
        );
        const uids = on.simulator.tags.map(({ tag }) => tag.uid).sort();
        (await listTags(on.reader))
          .map(({ uid }) => uid)
          .sort()
          .should.eql(uids);
        (await on.refused('WRONG_TAG', () => write(on, 1, pattern(4)))).cause.found.sort().should.eql(uids);
        const { uid } = others.at(-1).tag;
        await write(on, 1, pattern(4), { uid });
        await lockBlocks(on, 1, 1, { uid });
        (await read(on, 1, 1, { uid })).should.have.properties({ uid, data: pattern(4) });
        const changed = on.simulator.tags.filter(
          ({ memory, locked }) => memory.some(Boolean) || locked.some(Boolean),
        );
        changed.map(({ tag }) => tag.uid).should.eql([uid]);
        (await listTags(on.reader)).should.have.length(count);
      },
      { quirks: { inventoryCollisions: count === 2 } },
    );
  }

  it('puts the other byte back on a reader whose AFI and DSFID commands are swapped', async () => {
    const on = await rigWith(
      { model: 'SL015B', tagType: 'icode-sli' },
      { quirks: { swapsAfiAndDsfid: true } },
    );
    on.chip.dsfid = 3;
    await writeByte(on, 'afi', 7);
    on.chip.should.have.properties({ afi: 7, dsfid: 3 });
    await lockByte(on, 'afi');
    on.chip.should.have.properties({ afi: 7, dsfid: 3, afiLocked: true, dsfidLocked: false });
  });

  it('finds the end of a tag whose UID does not give its size', async () => {
    const on = await rigWith({ model: 'SL015B', uid: 'E016000000000001' });
    (await on.refused('NO_SPACE', () => write(on, 26, pattern(12)))).cause.should.eql({ blockCount: 28 });
    await write(on, 26, pattern(8));
    on.blocks(26, 2).should.eql(pattern(8));
    (await on.reading((session) => session.memory().layout())).blockCount.should.equal(28);
  });

  it('says that an SL015 cannot ask a Tag-it Standard for its locks', async () => {
    const on = await rigWith({ model: 'SL015B', uid: 'E007C00000000001' });
    await on.refused('READ_FAILED', () => security(on, 0));
  });

  it('reads and writes blocks of another size', async () => {
    const on = await rigWith({ model: 'SL500D', tagType: 'icode-sli' }, { quirks: { systemInfo: 'tag' } });
    const data = pattern(28 * 8);
    const image = {
      technology: 'iso15693',
      type: 'unknown',
      blockSize: 8,
      data,
      known: [...data].map(Boolean),
    };
    on.simulator.remove();
    on.simulator.place({ uid: 'E008000000000001', image });
    (await read(on, 1, 2)).should.have.properties({ blockSize: 8, data: data.subarray(8, 24) });
    await write(on, 1, pattern(8));
    (await read(on, 1)).data.should.eql(pattern(8));
  });
});
