import { helper, unloadFlow } from '../support/flow';
import { hex } from '../support/pairs';
import { bench, BLOCK, complaints } from './bench';

const [KEY_A, KEY_B, NEW_KEY] = ['A1A2A3A4A5A6', 'B1B2B3B4B5B6', 'C1C2C3C4C5C6'];
const ring = { type: 'stronglink-keys', name: 'office' };
const withRing = (keys) => ({ credentials: { ring: { keys } } });
const secure = (chip) => hex(`${KEY_A}78778869${KEY_B}`).copy(chip.memory, 7 * 16);

describe('keys', () => {
  afterEach(unloadFlow);

  it('come from a key ring, as such files are saved', async () => {
    const list = `\uFEFF# office\r\n\r\n${NEW_KEY}\r\n a1 a2 a3 a4 a5 a6 # doors\r\n`;
    const { ask, fails, chip, hexOf } = await bench(
      { ring, read: { keys: 'ring' }, write: { keys: 'ring' } },
      withRing(list),
    );
    secure(chip);
    await ask('read', 4);
    await fails('AUTH_FAILED', 'read', 8);
    await fails('AUTH_FAILED', 'read', { block: 4, keyType: 'b' });
    (await fails('WRITE_FAILED', 'write', { block: 4, data: BLOCK })).message.should.match(/only key B/);
    await ask('write', { block: 4, data: BLOCK, key: [...hex(KEY_B)] });
    hexOf(4).should.equal(BLOCK);
  });

  it("give an NTAG the message's password, whatever the ring holds", async () => {
    const { ask, chip } = await bench(
      { ring, read: { keys: 'ring' } },
      { ...withRing('01020304'), tag: { tagType: 'ntag213' } },
    );
    hex('04000004 80050000 C0FFEE42').copy(chip.memory, 41 * 4);
    (await ask('read', { block: 4, key: 'C0FFEE42' })).data.should.equal('0103A00C');
  });

  it('still work beside a bad line, whose number is logged', async () => {
    const list = `${NEW_KEY},--front door\n${KEY_B.slice(1)}\n${KEY_A} // till\nback door`;
    const { ask, chip } = await bench({ ring, read: { keys: 'ring' } }, withRing(list));
    secure(chip);
    (await ask('read', 4)).data.should.equal('00'.repeat(16));
    complaints().should.match([/"office" works without its bad lines. Lines 2, 4 of/]);
    complaints()
      .join()
      .should.not.match(/B2B3|back door/i);
  });

  for (const [problem, list, keys, message] of [
    ['has only a bad line', `# doors\n\n${KEY_B.slice(1)}`, 'ring', /"office".*Line 3/],
    ['is empty', '# none', 'ring', /is empty/],
    ['is gone', KEY_A, 'deleted', /missing or disabled/],
  ]) {
    it(`are not guessed when the ring ${problem}`, async () => {
      const { fails } = await bench({ ring, read: { keys } }, withRing(list));
      const error = await fails('BAD_INPUT', 'read', 4);
      error.message.should.match(message);
      [error.message, ...complaints()].join().should.not.match(/A2A3|B2B3/i);
    });
  }

  it('are never taken from the flow file, nor a ring or reader from the message', async () => {
    const rekey = { type: 'stronglink-write', target: 'key', block: 8, confirm: true };
    const nodes = {
      ring,
      read: { key: KEY_A },
      leftOver: { ...rekey, data: NEW_KEY },
      inJson: { ...rekey, data: JSON.stringify({ keyB: NEW_KEY }), dataType: 'json' },
    };
    const { ask, fails, chip, hexOf } = await bench(nodes, withRing(KEY_A));
    secure(chip);
    await fails('AUTH_FAILED', 'read', { block: 4, keys: 'ring', reader: 'other' });
    for (const id of ['leftOver', 'inJson'])
      (await fails('BAD_INPUT', id, KEY_B)).message.should.match(/flow file/);
    await ask('leftOver', { keyA: KEY_A });
    hexOf(11).should.equal(`${KEY_A}FF078069FFFFFFFFFFFF`);
  });

  it('are changed through data, or through keyA, keyB and access', async () => {
    const rekey = { target: 'key', confirm: true };
    const nodes = {
      write: rekey,
      looksUp: { ...rekey, type: 'stronglink-write', data: 'secret', dataType: 'msg' },
    };
    const { ask, fails, hexOf, chip } = await bench(nodes);
    const result = await ask('write', { block: 5, keyA: KEY_A, keyB: KEY_B, access: 'Purse' });
    result.should.eql({
      uid: chip.tag.uid,
      block: 7,
      count: 1,
      blockSize: 16,
      target: 'key',
      access: 'purse',
    });
    await ask('write', { block: 8, data: { keyA: KEY_A, keyB: KEY_B, access: 'purse' } });
    await ask('write', { block: 12, data: hex(KEY_A).toJSON() });
    await ask('looksUp', { block: 16 }, { secret: KEY_A });
    [7, 11].map((block) => hexOf(block)).should.matchEach(`${KEY_A}08778F69${KEY_B}`);
    [15, 19].map((block) => hexOf(block)).should.matchEach(`${KEY_A}FF078069FFFFFFFFFFFF`);
    (await fails('BAD_INPUT', 'write', { block: 20 })).message.should.match(/nothing to change/);
  });

  for (const model of ['SL013', 'SL025', 'SL500F']) {
    it(`${model}: appear in no log, status, trace or error`, async () => {
      const nodes = { ring, read: { keys: 'ring' }, write: { keys: 'ring', confirm: true }, command: {} };
      const flow = await bench(nodes, {
        ...withRing(`${KEY_A}\n${KEY_B}`),
        reader: { model, baud: model === 'SL013' ? 19200 : 115200 },
      });
      const trace = [];
      flow.reader.onTrace((entry) => trace.push(entry));
      secure(flow.chip);
      const results = [await flow.ask('write', { target: 'key', block: 4, keyA: NEW_KEY })];
      await flow.ask('write', { block: 7, data: `${KEY_A}FF078069${NEW_KEY}`, key: NEW_KEY });
      await flow.ask('read', { block: 4, count: 4 });
      await flow.fails('AUTH_FAILED', 'read', { block: 8, key: NEW_KEY });
      for (const slip of [
        { key: `${KEY_A}0` },
        { key: `${KEY_A}x` },
        { keyType: KEY_A },
        { block: KEY_A },
        { uid: KEY_A },
        { encoding: KEY_A },
      ])
        await flow.fails('BAD_INPUT', 'read', { block: 4, ...slip });
      await flow.fails('BAD_INPUT', 'write', { block: 7, data: `${KEY_A}00000000${KEY_B}` });
      await flow.fails('BAD_INPUT', 'command', { command: KEY_A });
      const command = model === 'SL013' ? 'readBlock' : 'login';
      await flow.fails('COMMAND_FAILED', 'command', { command, block: 8, sector: 2, key: NEW_KEY });
      trace.length.should.be.above(10);
      const shown = [results, trace, flow.statuses, flow.caught.map(({ error }) => error), helper.log().args];
      JSON.stringify(shown).should.not.match(/A2A3A4|B2B3B4|C2C3C4|162,163|178,179|194,195/i);
    });
  }
});
