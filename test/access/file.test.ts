import { mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { install } from '@sinonjs/fake-timers';
import { parseFields } from '../../src/formats/list/entry';
import { readList } from '../../src/formats/list/list-file';
import { failureOf, until } from '../support/rig';
import { useLists } from './support';

const [A, B, C] = ['AAAAAAAA', 'BBBBBBBB', 'CCCCCCCC'];

describe('a tag list with a file', () => {
  const { path, open } = useLists();
  const save = (content) => writeFileSync(path('tags.csv'), content);
  const saved = (encoding = 'utf8') => readFileSync(path('tags.csv'), encoding);
  function openWith(content?) {
    if (content !== undefined) save(content);
    return open({ file: path('tags.csv') });
  }

  it('follows a save in place, and one by rename', async () => {
    const { verdict } = await openWith(`uid\n${A}\n`);
    save(`uid\n${B}\n`);
    await until(() => verdict(B) === 'allowed');
    verdict(A).should.equal('unknown');
    writeFileSync(path('draft'), 'uid\n');
    renameSync(path('draft'), path('tags.csv'));
    await until(() => verdict(B) === 'unknown');
  });

  it('keeps the last good list while the file is missing or broken, across a restart too', async () => {
    const good = `uid,name\n${A},Ann\n`;
    for (const bad of [undefined, '', 'uid,na', `uid,name\n${B},"Bo`, 'nonsense\n', `${good}\0\0\0`]) {
      const running = await openWith(good);
      if (bad === undefined) rmSync(path('tags.csv'));
      else save(bad);
      (await failureOf(running.list.set(C, {}))).code.should.equal('STORE_FAILED');
      for (const { uids, trouble } of [running, await openWith()]) {
        uids().should.eql([A]);
        trouble().kind.should.equal(bad === undefined ? 'file-missing' : 'file-broken');
      }
      if (bad !== undefined) saved().should.equal(bad);
    }
  });

  it('catches up on a copy that the disk has refused', async () => {
    const clock = install({ toFake: ['performance'] });
    try {
      const { list, trouble } = await openWith(`uid\n${A}\n${B}\n`);
      mkdirSync(path('.list.copy.json.tmp'));
      await list.remove(B);
      trouble().kind.should.equal('not-saved');
      rmdirSync(path('.list.copy.json.tmp'));
      await list.refresh();
      clock.tick(61_000);
      await until(() => !trouble());
    } finally {
      clock.uninstall();
    }
    rmSync(path('tags.csv'));
    (await openWith()).uids().should.eql([A]);
  });

  it('never gives more access for a file that is cut off at any byte', async () => {
    const whole = `uid,name,enabled,hours\n${A},Ann,no,\n${B},Bob,yes,Mon-Fri 08:00-18:00\n`;
    const { list } = await openWith(whole);
    const before = new Map(list.entries);
    for (let length = 0; length < whole.length; length++) {
      for (const content of [whole, whole.slice(0, length)]) {
        save(content);
        await list.refresh();
      }
      for (const entry of list.entries.values()) entry.should.eql(before.get(entry.uid));
    }
  });

  it('takes a shorter last row from a program that never ends with a line break', async () => {
    const { list } = await openWith(`uid,name\n${A},Annie`);
    save(`uid,name\n${A},Ann`);
    await list.refresh();
    list.entries.get(A).name.should.equal('Ann');
  });

  it('denies a rejected row, and names it in its trouble', async () => {
    await openWith(`uid,expires\n${A},\n${B},\n`);
    const { uids, trouble } = await openWith(`uid,expires\n${A},\n${B},soon\n`);
    uids().should.eql([A]);
    trouble().message.should.match(/rejected: 3\./);
  });

  it('does not enable everyone when the last x goes', async () => {
    await openWith(`uid,active\n${A},x\n${B},\n`);
    const { list, verdict } = await openWith(`uid,active\n${A},\n${B},\n`);
    [verdict(A), verdict(B)].should.eql(['disabled', 'disabled']);
    await list.set(B, { enabled: true });
    saved().should.equal(`uid,active\n${A},\n${B},x\n`);
  });

  it('changes only the cells that it must, in the encoding and with the separator of the file', async () => {
    const top = 'Schlüssel;;\r\nCard ID;Name;Fee\r\n';
    const { list } = await openWith(
      Buffer.from(`${top}aa aa aa aa;Zoë;=1+1\r\n\r\n${B};"Bob";-5\r\nbad;;\r\n${C};;`, 'latin1'),
    );
    await list.set(A, { name: 'Zoé; €' });
    await list.remove(C);
    await list.set('04512345', { name: '=x' });
    saved('latin1').should.equal(
      `${top}aa aa aa aa;"Zoé; \x80";=1+1\r\n\r\n${B};"Bob";-5\r\nbad;;\r\n04:51:23:45;'=x;\r\n`,
    );
    await list.set(B, { name: '李', enabled: false });
    saved()
      .should.startWith('\uFEFFSchlüssel;;\r\nCard ID;Name;Fee;enabled\r\n')
      .and.containEql(`${B};李;-5;no\r\n`);
  });

  it('is not spoilt by a name with the zeros of a tag behind it', async () => {
    await (await openWith(`uid,name\n${A},Ann\n`)).list.set(B, parseFields({ name: 'Bob\0\0' }));
    saved().should.equal(`uid,name\n${A},Ann\nBB:BB:BB:BB,Bob\n`);
  });

  it('keeps the meaning of dates when the row that settled them goes', async () => {
    const { list } = await openWith(`uid,expires\n${A},01/02/2027\n${B},31/01/2027\n`);
    await list.remove(B);
    saved().should.equal(`uid,expires\n${A},2027-02-01\n`);
  });

  it('does not revive a rejected row without its rule', async () => {
    const { list } = await openWith(`uid,expires\n${A},\n${B},soon\n`);
    (await failureOf(list.set(B, { name: 'Bob' }))).message.should.match(/Row 3 would be rejected/);
    await list.set(B, { validUntil: '2027-01-31' });
    saved().should.equal(`uid,expires\n${A},\n${B},2027-01-31\n`);
  });

  it('takes in a save that it has not seen yet before it writes', async () => {
    const { list, uids } = await openWith(`${A},Ann\n`);
    save(`${B},Bob\n`);
    await list.set(C, { data: { volume: 5 } });
    uids().should.eql([B, C]);
    saved().should.equal(`uid,name,data\n${B},Bob,\nCC:CC:CC:CC,,"{""volume"":5}"\n`);
  });

  it('makes a file that has never been there, and replaces its rows on import', async () => {
    const { list, trouble } = await openWith();
    trouble().kind.should.equal('file-missing');
    await list.set(A, {});
    await list.import(() => readList(`uid,name\n${B},Bob`), true);
    saved().should.equal('uid,name,enabled,groups,validFrom,validUntil,hours\r\nBB:BB:BB:BB,Bob,yes,,,,\r\n');
    (trouble() === undefined).should.be.true();
  });
});
