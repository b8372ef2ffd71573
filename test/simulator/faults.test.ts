import { install } from '@sinonjs/fake-timers';
import { bench, bytes, hex, KEY, SELECT_1K, turn, until } from './bench';

const [INFO, NO_TAG] = ['BA023189', 'BD0331018E'];
const WRITE = '34 00 01020304';
const firstBlock = (tag) => hex(tag.memory.subarray(0, 4));

describe('simulator faults', () => {
  for (const [kind, reply, stored, tagsLeft] of [
    ['dropRequest', '', '00000000', 1],
    ['dropReply', '', '01020304', 1],
    ['corruptRequest', 'F0', '00000000', 1],
    ['missTag', '01', '00000000', 1],
    ['ignoreWrite', '07', '00000000', 1],
    ['pullBefore', '01', '00000000', 0],
    ['pullAfter', '05', '01020304', 0],
    ['tear', '05', '0102A5A5', 0],
  ]) {
    it(`${kind} strikes one write`, async () => {
      const { expect, faults, reader, tag } = bench('SL015B', 'icode-sli');
      faults.once(kind);
      await expect(`${WRITE} > ${reply}`);
      [firstBlock(tag), reader.tags.length].should.eql([stored, tagsLeft]);
      reader.place(tag);
      await expect(`${WRITE} > 00 01020304`);
      faults.fired[kind].should.equal(1);
    });
  }

  it('tears only the block that is being written, and waits for a change to do so', async () => {
    const { expect, faults, reader, tag } = bench('SL500F', 'mifare-classic-1k');
    const wanted = Buffer.from(tag.memory).fill(bytes('DEAD'), 5 * 16, 6 * 16);
    faults.once('tear', { bytes: bytes('DEAD') });
    await expect(...SELECT_1K, `0702 60 04 ${KEY} > 00`, '0A02 05 05000000 > 18');
    [tag.memory, reader.tags].should.eql([wanted, []]);
  });

  it('hides an ignored write from a reader that does not read back', async () => {
    const { expect, faults } = bench('SL500F', 'mifare-classic-1k');
    await expect(...SELECT_1K, `0702 60 04 ${KEY} > 00`, '0A02 04 05000000 > 00');
    faults.once('ignoreWrite');
    await expect('0B02 04 > 00 05000000', '0C02 04 01000000 > 00', '0B02 04 > 00 05000000');
    faults.once('corruptRequest');
    await expect('0C02 04 01000000 >', '0B02 04 > 00 05000000');
  });

  it('corrupts, splits and prefixes a reply', async () => {
    const { raw, faults, connection, chunks } = bench('SL015B');
    faults.once('corrupt');
    (await raw(INFO)).should.equal('BD0331818E');
    faults.once('junk', { bytes: bytes('BDFF') });
    (await raw(INFO)).should.equal(`BDFF${NO_TAG}`);
    faults.once('junk');
    (await raw(INFO)).should.match(new RegExp(`^.+${NO_TAG}$`));
    faults.once('split');
    connection.write(bytes(INFO));
    await until(() => chunks.length === 5);
    chunks.map(hex).should.eql(['BD', '03', '31', '01', '8E']);
  });

  it('picks requests by command, skip and times', async () => {
    const { expect, faults } = bench('CM015M');
    faults.once('dropReply', { command: 'setLed', skip: 1, times: 2 });
    await expect('40 01 > 00', '31 > 01', '40 01 >', '31 > 01', '40 01 >', '40 01 > 00');
  });

  it('lets kinds strike together, and one kind take turns', async () => {
    const { expect, faults, reader } = bench('SL015B', 'icode-sli');
    for (const kind of ['dropReply', 'dropReply', 'pullAfter']) faults.once(kind);
    await expect('31 >');
    reader.tags.should.be.empty();
    await expect('31 >', '31 > 01');
  });

  it('asks decide about each request, until cleared', async () => {
    const { expect, faults } = bench('CM015M');
    faults.decide = ({ name }) => (name === 'setLed' ? { kind: 'dropReply' } : undefined);
    await expect('31 > 01', '40 01 >');
    faults.once('dropRequest');
    faults.clear();
    await expect('40 01 > 00');
  });

  it('tells onRequest first, which may cut the power', async () => {
    const { expect, faults, reader, tag } = bench('SL015B', 'icode-sli');
    const heard = [];
    reader.onRequest = ({ name, code, data }) => {
      heard.push([name, code, hex(data)]);
      if (name === 'writeBlock') faults.powerCut();
    };
    await expect('77 > F1', `${WRITE} >`);
    heard.should.eql([
      [undefined, 0x77, ''],
      ['writeBlock', 0x34, '0001020304'],
    ]);
    firstBlock(tag).should.equal('00000000');
  });

  it('echoes, falls silent and injects', async () => {
    const { raw, faults } = bench('SL015B');
    faults.echo = true;
    (await raw(INFO)).should.equal(INFO + NO_TAG);
    faults.silent = true;
    (await raw(INFO)).should.equal(INFO);
    faults.clear();
    faults.inject(bytes('0102'));
    (await raw(INFO)).should.equal(`0102${NO_TAG}`);
  });

  it('loses the connection for good at an unplug', async () => {
    const { raw, faults, reader, host, connection, tag, ask } = bench('SL015B', 'icode-sli');
    connection.write(bytes(INFO));
    faults.unplug();
    (() => reader.connect(host)).should.throw({ code: 'DISCONNECTED' });
    faults.replug();
    (await raw(INFO)).should.equal('');
    await ask(WRITE);
    [host.losses, firstBlock(tag)].should.eql([1, '00000000']);
    reader.connect(host).write(bytes(INFO));
    (await raw('')).should.startWith('BD0E3100');
  });

  it('keeps no timer that holds the process open', async () => {
    const timers = () => process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;
    const { faults, connection } = bench('SL015B');
    await turn();
    const before = timers();
    faults.once('delay', { ms: 60000 });
    connection.write(bytes(INFO));
    timers().should.equal(before);
    connection.close();
  });

  describe('in time', () => {
    let clock;
    beforeEach(() => (clock = install({ toFake: ['performance', 'setTimeout', 'clearTimeout'] })));
    afterEach(() => clock.uninstall());

    it('keeps later replies behind a delayed one', async () => {
      const { raw, faults } = bench('CM015M');
      faults.once('delay', { ms: 700 });
      (await raw(`${INFO} BA034001F8`)).should.equal('');
      clock.tick(699);
      (await raw('')).should.equal('');
      clock.tick(1);
      (await raw('')).should.equal(`${NO_TAG}BD034000FE`);
    });

    it('pauses in the middle of a split reply', async () => {
      const { raw, faults } = bench('CM015M');
      faults.once('split', { ms: 30 });
      (await raw(INFO)).should.equal('BD03');
      clock.tick(30);
      (await raw('')).should.equal('31018E');
    });

    it('drops a delayed reply with its connection', async () => {
      const { raw, faults, connection } = bench('CM015M');
      faults.once('delay');
      await raw(INFO);
      clock.countTimers().should.equal(1);
      connection.close();
      clock.countTimers().should.equal(0);
    });

    it('takes ten bits for each byte of request and reply', async () => {
      const { raw } = bench('SL015B', undefined, { baud: 9600, wireTime: true });
      await raw(INFO);
      clock.tick(9);
      (await raw('')).should.equal('');
      clock.tick(1);
      (await raw('')).should.equal(NO_TAG);
    });

    it('brings an SL500 back from a power cut at 19200, in mode A, with its id', async () => {
      const { expect, faults, reader } = bench('SL500F', 'mifare-classic-1k');
      await expect('0101 07 > 00', '0201 0001 > 00', '0801 31 > 00', '0701 01 > 00');
      faults.powerCut(100);
      await expect('0301 >');
      clock.tick(100);
      await expect(...SELECT_1K);
      reader.state.should.match({ baud: 19200, mode: 'iso14443a', led: 'off', deviceId: '0001' });
    });
  });
});
