import { forPairs, hex, ofFamily, ofType, pattern, rigWith } from '../support/pairs';
import { closeRigs } from '../support/rig';
import { countOf, lockBlocks, read, security, setKey, write } from './actions';

const confirm = { confirm: true };
const LOGS_IN = ['SL500L', 'SL500A', 'SL500F', 'SL032'];
const ULTRALIGHT_C = ofType('mifare-ultralight-c', ...LOGS_IN);
const KEY = '000102030405060708090A0B0C0D0E0F';
const STORED_KEY = hex('07060504 03020100 0F0E0D0C 0B0A0908');
const PASSWORD = 'C0FFEE42';
const isNtag = ({ tagType }) => tagType.startsWith('ntag');

// The lock page, a group of pages that lock together, and that page's first two bytes afterwards.
const DYNAMIC_LOCKS = {
  'mifare-ultralight-c': [40, [28, 4], '2000'],
  ntag213: [40, [34, 2], '0002'],
  ntag215: [130, [128, 2], '8000'],
  ntag216: [226, [144, 16], '0001'],
};

/** Sets an NTAG's password, and the first page that needs it. */
function protect(on, lastUser, from, { reads = true, tries = 0 } = {}) {
  on.blocks(lastUser + 2)[3] = from;
  on.blocks(lastUser + 3)[0] = (reads ? 0x80 : 0) | tries;
  hex(PASSWORD).copy(on.blocks(lastUser + 4));
}

describe('Ultralight and NTAG', () => {
  afterEach(closeRigs);

  forPairs(
    'guards the pages that are not plain data',
    ofFamily('type2'),
    async (on, { user, blockCount }) => {
      for (const page of [0, 1]) await on.refused('BAD_INPUT', () => write(on, page, '01020304', confirm));
      for (let page = 2; page < blockCount; page = page === 3 ? user[1] + 1 : page + 1)
        await on.refused('NEEDS_CONFIRM', () => write(on, page, 'FFFFFFFF'));
      if (user[1] + 1 === blockCount) return;
      const error = await on.refused('NEEDS_CONFIRM', () => write(on, user[1], pattern(8)));
      error.message.should.endWith(`make it end at block ${user[1]}.`);
      await on.refused('BAD_INPUT', () => write(on, user[1], pattern(8), { confirm: true, isText: true }));
    },
  );

  forPairs('only ever adds one-time bits, and checks them', ofFamily('type2'), async (on) => {
    const more = Buffer.from(on.blocks(3)).fill(0x0f, 3);
    for (const [page, data] of [
      [3, more],
      [2, '00001000'],
    ]) {
      on.simulator.faults.once('ignoreWrite', { command: 'writePage' });
      await on.refused('WRITE_FAILED', () => write(on, page, data, confirm));
    }
    await write(on, 3, more, confirm);
    on.blocks(3).should.eql(more);
    await on.refused('BAD_INPUT', () => write(on, 3, Buffer.from(more).fill(0xf0, 3), confirm));
  });

  forPairs('writes the data before the lock bits that shut it', ofFamily('type2'), async (on) => {
    const data = Buffer.concat([hex('0000F000'), on.blocks(3), pattern(16)]);
    await write(on, 2, data, confirm);
    on.blocks(2, 6).subarray(2).should.eql(data.subarray(2));
  });

  forPairs('locks single pages below 16', ofFamily('type2'), async (on) => {
    on.simulator.faults.once('ignoreWrite', { command: 'writePage' });
    await on.refused('LOCK_FAILED', () => lockBlocks(on, 7, 2));
    await lockBlocks(on, 7, 2);
    await lockBlocks(on, 8);
    on.blocks(2).subarray(2).should.eql(hex('8001'));
    (await security(on, 6, 4)).should.eql([false, true, true, false]);
    (await security(on, 0)).should.eql([true]);
    await on.refused('WRITE_FAILED', () => write(on, 8, pattern(4)));
    await on.refused('BAD_INPUT', () => lockBlocks(on, 2, 3));
    // Bit 2 freezes the lock bits of pages 10 to 15.
    await write(on, 2, '00000400', confirm);
    await on.refused('LOCK_FAILED', () => lockBlocks(on, 12));
  });

  forPairs(
    'locks higher pages in whole groups only',
    ({ tagType }) => tagType in DYNAMIC_LOCKS,
    async (on, { tagType }) => {
      const [holder, [block, count], bits] = DYNAMIC_LOCKS[tagType];
      (await on.refused('BAD_INPUT', () => lockBlocks(on, block + 1))).cause.should.eql({ block, count });
      await on.refused('BAD_INPUT', () => lockBlocks(on, 15, 2));
      await lockBlocks(on, block, count);
      on.blocks(holder).subarray(0, 2).should.eql(hex(bits));
      (await security(on, block - 1, 3)).should.eql([false, true, true]);
      await on.refused('WRITE_FAILED', () => write(on, block + 1, pattern(4)));
    },
  );

  forPairs('says what was locked before a failure', ofType('ntag213'), async (on) => {
    on.simulator.faults.once('ignoreWrite', { command: 'writePage', skip: 1 });
    await lockBlocks(on, 15, 3).should.be.rejectedWith({
      code: 'LOCK_FAILED',
      message: /Already locked: 15\./,
    });
  });

  forPairs('never gives page 0 for a page past a protection', isNtag, async (on, { user }) => {
    pattern(32).copy(on.blocks(4, 8));
    protect(on, user[1], 10);
    (await read(on, 7, 3)).data.should.eql(on.blocks(7, 3));
    (await on.refused('READ_FAILED', () => read(on, 8, 4))).cause.block.should.equal(10);
    await on.refused('WRITE_FAILED', () => write(on, 10, pattern(4, 99)));
  });

  forPairs('reads data that looks like the start of page 0', ofFamily('type2'), async (on) => {
    for (const page of [5, 7]) on.blocks(0).copy(on.blocks(page));
    (await read(on, 4, 5)).data.should.eql(on.blocks(4, 5));
  });

  forPairs(
    'does not guess the locks of a chip that a protection hides',
    ofType('ntag215', 'SL500L', 'SL025'),
    async (on) => {
      protect(on, 129, 60);
      await on.refused('UNSUPPORTED', () => lockBlocks(on, 16, 2));
      await on.refused('UNSUPPORTED', () => security(on, 16));
      // What was found through the protection is not remembered.
      protect(on, 129, 0xff);
      (await read(on, 129)).data.should.eql(on.blocks(129));
    },
  );

  describe('the password of an NTAG', () => {
    const ON_SL500F = (pair) => isNtag(pair) && pair.model === 'SL500F';

    forPairs('opens reads, writes and locks', ON_SL500F, async (on, { user }) => {
      const keys = ['FFFFFFFFFFFF', PASSWORD];
      protect(on, user[1], 8);
      await write(on, 7, pattern(12), { keys });
      (await read(on, 4, 8, { keys })).data.should.eql(on.blocks(4, 8));
      on.blocks(7, 3).should.eql(pattern(12));
      await lockBlocks(on, 16, 16, { keys });
      (await security(on, 16, 1, { keys })).should.eql([true]);
    });

    forPairs('is tried once when wrong, and never from a list', ON_SL500F, async (on, { user }) => {
      protect(on, user[1], 8, { tries: 7 });
      const tries = () =>
        on.heard.filter(({ name, data }) => name === 'transceive' && data[0] === 0x1b).length;
      await on.refused('READ_FAILED', () => read(on, 8, 1, { keys: ['01020304', PASSWORD] }));
      await on.refused('WRITE_FAILED', () => setKey(on, { key: '01020304' }));
      protect(on, user[1], 8, { tries: 7, reads: false });
      await on.refused('WRITE_FAILED', () => setKey(on, { key: '01020304' }));
      tries().should.equal(0);
      protect(on, user[1], 8, { tries: 7 });
      await on.refused('AUTH_FAILED', () => read(on, 8, 4, { keys: ['01020304'] }));
      await on.refused('AUTH_FAILED', () => write(on, 8, pattern(8), { keys: ['01020304'] }));
      tries().should.equal(2);
    });

    forPairs('is changed, and proved by logging in', ON_SL500F, async (on, { user }) => {
      on.simulator.faults.once('ignoreWrite', { command: 'writePage' });
      await on.refused('WRITE_FAILED', () => setKey(on, { key: '01020304' }));
      protect(on, user[1], 4);
      on.simulator.faults.once('ignoreWrite', { command: 'writePage' });
      await on.refused('WRITE_FAILED', () => setKey(on, { key: '01020304' }, { keys: [PASSWORD] }));
      (await setKey(on, { key: '01020304' }, { keys: [PASSWORD] })).block.should.equal(user[1] + 4);
      on.blocks(user[1] + 4).should.eql(hex('01020304'));
    });

    forPairs(
      'is written before the page that demands it, and never as read',
      isNtag,
      async (on, { user }) => {
        const { data } = await read(on, user[1] + 2, 4);
        await on.refused('BAD_INPUT', () => write(on, user[1] + 2, data, confirm));
        const settings = hex(`04000004 00050000 ${PASSWORD} 12340000`);
        await write(on, user[1] + 2, settings, confirm);
        on.blocks(user[1] + 2, 4).should.eql(settings);
      },
    );

    forPairs(
      'is no target for a reader that cannot give it',
      ofType('ntag213', 'SL500L', 'SL025', 'SL032'),
      async (on) => {
        await on.refused('UNSUPPORTED', () => setKey(on, { key: PASSWORD }));
      },
    );
  });

  describe('Ultralight C', () => {
    forPairs('logs in with the factory key', ULTRALIGHT_C, async (on) => {
      on.blocks(42)[0] = 8;
      await write(on, 7, pattern(12));
      on.blocks(7, 3).should.eql(pattern(12));
      (await read(on, 6, 5)).data.should.eql(on.blocks(6, 5));
    });

    forPairs('changes its key, and then needs it', ULTRALIGHT_C, async (on, { uid }) => {
      await on.refused('BAD_INPUT', () => write(on, 44, STORED_KEY, confirm));
      await on.refused('BAD_INPUT', () => setKey(on, { key: PASSWORD }));
      await on.refused('BAD_INPUT', () => setKey(on, { key: KEY, access: 'purse' }));
      on.simulator.faults.once('ignoreWrite', { command: 'ultralightCChangeKey' });
      await on.refused('WRITE_FAILED', () => setKey(on, { key: KEY }));
      (await setKey(on, { key: KEY })).should.eql({ uid, block: 44, count: 4, blockSize: 4 });
      on.blocks(44, 4).should.eql(STORED_KEY);

      const keys = [pattern(16).toString('hex'), KEY];
      await write(on, 42, '10000000', { keys, confirm: true });
      await on.refused('AUTH_FAILED', () => read(on, 20));
      await on.refused('AUTH_FAILED', () => write(on, 20, pattern(4)));
      await on.refused('AUTH_FAILED', () => setKey(on, { key: keys[0] }));
      await write(on, 20, pattern(8), { keys });
      (await read(on, 20, 2, { keys })).data.should.eql(pattern(8));
      await lockBlocks(on, 20, 4, { keys });
      on.blocks(40)[0].should.equal(0x04);
      await on.refused('READ_FAILED', () => read(on, 43, 2, { keys }));
    });

    forPairs('steps its counter once', ofType('mifare-ultralight-c'), async (on) => {
      await write(on, 41, '05000000', confirm);
      await write(on, 41, '05000000', confirm);
      on.blocks(41).should.eql(hex('0A000000'));
      on.simulator.faults.once('ignoreWrite');
      await on.refused('WRITE_FAILED', () => write(on, 41, '0A000000', confirm));
      countOf(on.requests, 'writePage').should.equal(3);
    });

    forPairs(
      'names the readers that can log in',
      ofType('mifare-ultralight-c', 'SL025', 'SL031'),
      async (on) => {
        await read(on, 20);
        on.blocks(42)[0] = 16;
        (await on.refused('UNSUPPORTED', () => read(on, 20))).message.should.match(/SL500L.*SL032/);
        await on.refused('UNSUPPORTED', () => setKey(on, { key: KEY }));
      },
    );
  });

  it('writes nothing of a run whose end an SL025 cannot reach', async () => {
    const on = await rigWith({ model: 'SL025', tagType: 'ntag215' }, { quirks: { stopsAtPage15: true } });
    await on.refused('READ_FAILED', () => write(on, 14, pattern(16)));
  });

  it('locks and counts on a module that compares every write', async () => {
    const on = await rigWith(
      { model: 'SL032', tagType: 'mifare-ultralight-c' },
      { quirks: { comparesEveryWrite: true } },
    );
    await lockBlocks(on, 4);
    await write(on, 41, '01000000', confirm);
    await write(on, 41, '01000000', confirm);
    [on.blocks(2)[2], on.blocks(41)[0]].should.eql([0x10, 2]);
  });

  it('does not take a lost reply for a wrong password', async () => {
    const on = await rigWith({ model: 'SL500F', tagType: 'ntag213' }, { settings: { timeout: 20 } });
    await read(on, 4);
    protect(on, 39, 4);
    on.simulator.faults.once('dropReply', { command: 'transceive' });
    (await read(on, 4, 1, { keys: [PASSWORD] })).data.should.eql(on.blocks(4));
    on.simulator.faults.fired.dropReply.should.equal(1);
  });
});
