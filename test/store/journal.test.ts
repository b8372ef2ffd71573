import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { open as openFile } from 'node:fs/promises';
import { Journal } from '../../src/store/journal';
import { failureOf } from '../support/rig';
import { onSmallDisk, useFolder } from './support';

const NOTES = { format: 'notes', version: 1 };
// The checksums are those of sha256sum.
const HEADER = 'cd2995b0 {"format":"notes","version":1}\n';
const FIRST = '2bfd14f4 {"n":1}\n';
const SECOND = '7afe03a9 {"n":"ü"}\n';

describe('a journal', () => {
  const path = useFolder();
  const open = (options = {}) => Journal.open(path('notes'), NOTES, options);
  const text = () => readFileSync(path('notes'), 'utf8');

  it('writes nothing until it has an entry, and then its folder too', async () => {
    const { journal, entries } = await Journal.open(path('a', 'b', 'notes'), NOTES);
    [entries, existsSync(path('a'))].should.eql([[], false]);
    await journal.append([{ n: 1 }]);
    await journal.append([{ n: 'ü' }]);
    readFileSync(journal.file, 'utf8').should.equal(HEADER + FIRST + SECOND);
    [journal.length, journal.size].should.eql([2, Buffer.byteLength(HEADER + FIRST + SECOND)]);
  });

  it('ignores a last line cut at any byte, or ending in zeros, and goes on after it', async () => {
    const last = Buffer.from(SECOND);
    for (let cut = 0; cut < last.length; cut++) {
      for (const rest of ['', '\0'.repeat(40), '\0\n']) {
        writeFileSync(path('notes'), HEADER + FIRST);
        appendFileSync(path('notes'), Buffer.concat([last.subarray(0, cut), Buffer.from(rest)]));
        const { journal, entries } = await open();
        entries.should.eql([{ n: 1 }]);
        await journal.append([{ n: 1 }], { sync: false });
        text().should.equal(HEADER + FIRST + FIRST);
      }
    }
  });

  it('opens a copy with Windows line ends', async () => {
    writeFileSync(path('notes'), (HEADER + FIRST + SECOND).replaceAll('\n', '\r\n'));
    (await open()).entries.should.eql([{ n: 1 }, { n: 'ü' }]);
  });

  it('refuses a damaged line by its number, unless told to pass over it', async () => {
    const damaged = HEADER + FIRST.replace(':1', ':7') + SECOND;
    writeFileSync(path('notes'), damaged);
    const error = await failureOf(open());
    [error.code, error.cause.reason].should.eql(['STORE_FAILED', 'damaged']);
    error.message.should.match(/notes is damaged in line 2, and is left as it is/);
    (await open({ skipDamaged: true })).should.have.properties({ entries: [{ n: 'ü' }], damaged: [2] });
    text().should.equal(damaged);
  });

  it('refuses another kind of file and a later version, and tells of an earlier one', async () => {
    for (const foreign of ['hello', 'hello\n', FIRST]) {
      writeFileSync(path('notes'), foreign);
      (await failureOf(open({ skipDamaged: true }))).cause.reason.should.equal('damaged');
    }
    rmSync(path('notes'));
    await (await Journal.open(path('notes'), { ...NOTES, version: 2 })).journal.append([1]);
    (await failureOf(open())).cause.reason.should.equal('later-version');
    (await Journal.open(path('notes'), { ...NOTES, version: 3 })).version.should.equal(2);
  });

  it('keeps appends and rewrites in the order of the calls', async () => {
    const { journal } = await open();
    const many = Array.from({ length: 2500 }, (_, n) => n);
    void journal.append(['dropped']);
    void journal.rewrite(many);
    void journal.append(['a']);
    void journal.append(['b']);
    await journal.settled();
    (await open()).entries.should.eql([...many, 'a', 'b']);
    journal.length.should.equal(2502);
  });

  it('syncs once for appends that come together, and takes back what could not be synced', async () => {
    writeFileSync(path('notes'), HEADER);
    const { journal } = await open();
    const handle = await openFile(path('notes'));
    const prototype = Object.getPrototypeOf(handle);
    await handle.close();
    const { sync } = prototype;
    let syncs = 0;
    prototype.sync = async () => {
      if (++syncs === 2) throw Object.assign(new Error('EIO'), { code: 'EIO' });
    };
    try {
      await journal.append([1], { sync: false });
      await Promise.all([journal.append([2]), journal.append([3], { sync: false }), journal.append([4])]);
      syncs.should.equal(1);
      (await failureOf(journal.append([5]))).message.should.match(/The disk reports a fault/);
    } finally {
      prototype.sync = sync;
    }
    (await open()).entries.should.eql([1, 2, 3, 4]);
  });

  it('takes back what a full disk took only in part, and goes on', async () => {
    const error = onSmallDisk(`
      const { journal } = await Journal.open(${JSON.stringify(path('notes'))}, ${JSON.stringify(NOTES)});
      await journal.append([{ n: 1 }]);
      const error = await failure(journal.append(['fits', 'x'.repeat(2000)]));
      await journal.append([{ n: 'ü' }]);
      return error;`);
    error.should.match({ code: 'STORE_FAILED', message: /notes could not be written. The disk is full/ });
    text().should.equal(HEADER + FIRST + SECOND);
  });

  it('starts afresh when its file was moved away, and leaves one that another program changed', async () => {
    const { journal } = await open();
    await journal.append([0]);
    rmSync(path('notes'));
    mkdirSync(path('notes'));
    (await failureOf(journal.append([0]))).cause.reason.should.equal('EISDIR');
    rmSync(path('notes'), { recursive: true });
    await journal.append([{ n: 1 }]);
    appendFileSync(path('notes'), SECOND);
    (await failureOf(journal.append([0]))).cause.reason.should.equal('changed');
    text().should.equal(HEADER + FIRST + SECOND);
  });
});
