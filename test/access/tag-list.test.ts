import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import FakeTimers from '@sinonjs/fake-timers';
import { readList } from '../../src/formats/list/list-file';
import { failureOf, until } from '../support/rig';
import { FIXTURE_ENTRIES, useLists } from './support';

const [A, B, C] = ['AAAAAAAA', 'BBBBBBBB', 'CCCCCCCC'];
const DAY = 86_400_000;

describe('a tag list', () => {
  const { path, open } = useLists();
  const lines = (name) => readFileSync(path(name), 'utf8').split('\n').length - 2;
  const importing = (list, text, replace = false) => list.import(() => readList(text), replace);
  let clock;
  beforeEach(
    () =>
      (clock = FakeTimers.install({
        now: Date.parse('2026-06-01'),
        toFake: ['Date', 'setInterval', 'clearInterval'],
      })),
  );
  afterEach(() => clock.uninstall());

  it('keeps its changes, in order, through a restart and in a bounded file', async () => {
    const { list } = await open();
    const names = Array.from({ length: 220 }, (_, n) => list.set(A, { name: `${n}` }));
    await Promise.all([
      ...names,
      importing(list, `${B}\n${C}`),
      list.remove(B),
      list.set(A, { enabled: false }),
    ]);
    const again = await open();
    again.uids().should.eql([A, C]);
    again.list.entries.get(A).should.have.properties({ name: '219', enabled: false });
    for (let n = 0; n < 220; n++) await again.list.set(C, { name: `${n}` });
    lines('list.journal').should.be.below(210);
  });

  it('does not put in force what it could not save', async () => {
    const { list, verdict } = await open();
    mkdirSync(path('list.journal'));
    (await failureOf(list.set(A, {}))).code.should.equal('STORE_FAILED');
    (await failureOf(importing(list, `${A}\n${B}`))).code.should.equal('STORE_FAILED');
    verdict(A).should.equal('unknown');
  });

  it('keeps what an import has no column for, unless it replaces', async () => {
    const { list, uids } = await open();
    await importing(list, `uid,expires,room,desk\n${A},2020-01-01,1,2\n${B},,,`);
    await importing(list, `uid,name,room\n${A},Ann,`);
    list.entries
      .get(A)
      .should.have.properties({ name: 'Ann', validUntil: '2020-01-01', data: { desk: '2' } });
    for (const useless of ['uid\n', 'uid\n4.5E+13', '[]', 'Dear all']) await importing(list, useless, true);
    uids().should.eql([A, B]);
    await importing(list, A, true);
    [...list.entries.values()].should.eql([{ uid: A, name: '', enabled: true, groups: [], data: {} }]);
  });

  it('gives no access back for an empty cell, or for an edit of an entry that has gone', async () => {
    const { list, verdict } = await open();
    await list.set(A, { enabled: false });
    await importing(list, `uid,enabled\n${A},`);
    (await failureOf(list.set(B, { name: 'Bob' }, false))).message.should.match(/no longer/);
    [verdict(A), verdict(B)].should.eql(['disabled', 'unknown']);
  });

  it('refuses an import whose preview is out of date, and growth beyond 20 MB', async () => {
    const { list, uids } = await open();
    const { revision } = await list.preview(await readList(A), true);
    await list.set(B, {});
    (await failureOf(list.import(() => readList(A), true, revision))).message.should.match(/changed since/);
    const large = Array.from({ length: 400 }, (_, n) => ({
      uid: `${10000000 + n}`,
      data: { a: 'x'.repeat(60000) },
    }));
    (await failureOf(importing(list, large))).message.should.match(/20 MB/);
    uids().should.eql([B]);
  });

  it('knows that the clock is unset after a restart, also after a change made then', async () => {
    await (await open()).list.set(A, { validUntil: '2026-01-01' });
    clock.setSystemTime(Date.parse('2025-01-01'));
    await (await open()).list.set(B, {});
    const { list, verdict } = await open();
    [verdict(A), verdict(B)].should.eql(['clock-unset', 'allowed']);
    await list.trustClock();
    (await open()).verdict(A).should.equal('allowed');
  });

  it('bounds its log by count and age, on the disk too, and deletes it when switched off', async () => {
    const first = await open({ logSize: 3, logDays: 2 });
    for (const uid of [...Array(20).fill(A), B, C]) first.verdict(uid);
    const { gate, verdict } = await open({ logSize: 3, logDays: 2 });
    (await gate.log.latest(10)).map(({ uid }) => uid).should.eql([C, B, A]);
    clock.tick(DAY);
    verdict(B);
    clock.tick(1.5 * DAY);
    (await gate.log.latest(10)).should.eql([
      { time: '2026-06-02T00:00:00.000Z', uid: B, allowed: false, reason: 'unknown' },
    ]);
    await gate.close();
    lines('list.log').should.equal(1);
    const off = await open({ logSize: 0 });
    off.verdict(A);
    (await off.gate.log.latest(10)).should.eql([]);
    existsSync(path('list.log')).should.be.false();
  });

  it('keeps in its log what happened before the clock was set, for as long as what came before', async () => {
    const { gate, verdict } = await open({ logDays: 2 });
    const logged = async () => (await gate.log.latest(10)).map(({ uid }) => uid);
    const now = Date.now();
    for (const [time, uid] of [
      [now, A],
      [0, B],
      [now + DAY, C],
    ]) {
      clock.setSystemTime(time);
      verdict(uid);
    }
    (await logged()).should.eql([C, B, A]);
    clock.setSystemTime(now + 2.5 * DAY);
    (await logged()).should.eql([C]);
  });

  it('logs a repeat only when its outcome changes', async () => {
    const { list, gate } = await open();
    for (const isRepeat of [false, true, true]) gate.check({ uid: A, isRepeat });
    await list.set(A, {});
    for (const isRepeat of [true, true]) gate.check({ uid: A, isRepeat });
    (await gate.log.latest(10)).map(({ allowed }) => allowed).should.eql([true, false]);
  });

  it('lets tags in while its log fails, and saves those checks once it can', async () => {
    mkdirSync(path('list.log'));
    const { list, verdict, trouble } = await open();
    await list.set(A, {});
    (await until(trouble)).kind.should.equal('log-failing');
    verdict(A).should.equal('allowed');
    rmdirSync(path('list.log'));
    await until(() => verdict(B) && !trouble());
    readFileSync(path('list.log'), 'utf8').should.containEql(A);
  });

  it('saves the checks of a time in which its disk failed', async () => {
    const { verdict, trouble, gate } = await open();
    verdict(A);
    await until(() => existsSync(path('list.log')));
    await gate.log.latest(1);
    renameSync(path('list.log'), path('aside'));
    mkdirSync(path('list.log'));
    verdict(B);
    await until(trouble);
    rmdirSync(path('list.log'));
    renameSync(path('aside'), path('list.log'));
    verdict(C);
    (await (await open()).gate.log.latest(10)).map(({ uid }) => uid).should.eql([C, B, A]);
  });

  it('opens the files of version 1', async () => {
    for (const ending of ['journal', 'log', 'copy.json'])
      copyFileSync(join(__dirname, `../fixtures/list-v1.${ending}`), path(`list.${ending}`));
    const { list, gate } = await open();
    (await list.all()).should.eql(FIXTURE_ENTRIES);
    list.changedAt.should.equal(Date.parse('2026-05-01'));
    (await gate.log.latest(10)).should.eql([
      {
        time: '2026-05-01T00:00:00.000Z',
        uid: '0000E001',
        allowed: false,
        reason: 'disabled',
        name: '',
        reader: 'door',
      },
    ]);
    const { file } = JSON.parse(readFileSync(path('list.copy.json'), 'utf8'));
    (await (await open({ file })).list.all()).should.eql(FIXTURE_ENTRIES);
  });

  it('refuses a damaged journal, which may hide a removal', async () => {
    const { list } = await open();
    await Promise.all([list.set(A, {}), list.remove(A), list.set(B, {})]);
    writeFileSync(
      path('list.journal'),
      readFileSync(path('list.journal'), 'utf8').replace('remove', 'remuve'),
    );
    (await failureOf(open())).message.should.match(/damaged in line 3/);
  });
});
