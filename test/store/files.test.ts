import {
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { storedFile } from '../../nodes/common/user-dir';
import { readDocument, writeDocument } from '../../src/store/document';
import { diskFailure } from '../../src/store/failure';
import { fileNameOf } from '../../src/store/paths';
import { Shared } from '../../src/store/shared';
import { readWhole, removeWhole, replaceWhole } from '../../src/store/whole-file';
import { failureOf } from '../support/rig';
import { onSmallDisk, useFolder } from './support';

describe('a whole file', () => {
  const path = useFolder();

  it('is changed in the order of the calls, for its owner alone, and leaves nothing beside it', async () => {
    const file = path('a');
    await Promise.all([removeWhole(file), replaceWhole(file, 'x'.repeat(1e6)), removeWhole(file)]);
    [await readWhole(file)].should.eql([undefined]);
    await Promise.all([replaceWhole(file, 'x'.repeat(1e6)), replaceWhole(file, 'last')]);
    String(await readWhole(file)).should.equal('last');
    (statSync(file).mode & 0o777).should.equal(0o600);
    readdirSync(path()).should.eql(['a']);
  });

  it('keeps its mode, and a link to it', async () => {
    writeFileSync(path('real'), 'old');
    chmodSync(path('real'), 0o664);
    symlinkSync(path('real'), path('link'));
    await replaceWhole(path('link'), 'new');
    lstatSync(path('link')).isSymbolicLink().should.be.true();
    [readFileSync(path('real'), 'utf8'), statSync(path('real')).mode & 0o777].should.eql(['new', 0o664]);
  });

  it("keeps its group where it was another user's", async function () {
    if (process.geteuid?.() !== 0) this.skip();
    const [person, nodeRed, shared, groups] = [4001, 4002, 4003, process.getgroups()];
    chmodSync(path(), 0o777);
    writeFileSync(path('a'), 'old');
    chownSync(path('a'), person, shared);
    process.setgroups([shared]);
    process.seteuid(nodeRed);
    await replaceWhole(path('a'), 'new').finally(() => {
      process.seteuid(0);
      process.setgroups(groups);
    });
    statSync(path('a')).should.have.properties({ uid: nodeRed, gid: shared });
  });

  it('stays as it was when the disk fills up', () => {
    writeFileSync(path('a'), 'old');
    onSmallDisk(`return failure(replaceWhole(${JSON.stringify(path('a'))}, 'x'.repeat(2000)));`).should.match(
      {
        code: 'STORE_FAILED',
        message: /The disk is full/,
      },
    );
    [readFileSync(path('a'), 'utf8'), readdirSync(path())].should.eql(['old', ['a']]);
  });

  it('names the file and the cure when it fails', async () => {
    writeFileSync(path('a'), '');
    const error = await failureOf(readWhole(path('a', 'b')));
    error.cause.should.eql({ file: path('a', 'b'), reason: 'ENOTDIR' });
    diskFailure('written', '/f', { code: 'EROFS' }).message.should.match(
      /^\/f could not be written.*read-only/,
    );
  });

  it('states its format as a document, and is refused if that is damaged, foreign or later', async () => {
    const known = { format: 'notes', version: 1 };
    [await readDocument(path('a'), known)].should.eql([undefined]);
    await writeDocument(path('a'), known, { n: 1 });
    readFileSync(path('a'), 'utf8').should.equal('{"format":"notes","version":1,"n":1}\n');
    (await readDocument(path('a'), known)).should.eql({ ...known, n: 1 });
    for (const [content, reason] of [
      ['{"format":"no', 'damaged'],
      ['null', 'damaged'],
      ['{"format":"notes","version":"1"}', 'damaged'],
      ['{"format":"notes","version":2}', 'later-version'],
    ]) {
      writeFileSync(path('a'), content);
      (await failureOf(readDocument(path('a'), known))).cause.reason.should.equal(reason);
    }
  });
});

describe('the name of a stored file', () => {
  it('is a plain id as it is, and any other text made harmless and kept apart', () => {
    fileNameOf('a1b2.c3-d4').should.equal('a1b2.c3-d4');
    const names = ['../x', '/x', 'X', 'x', 'Вход', 'Холл', '', '..', 'x'.repeat(500), 'a:b'].map(fileNameOf);
    new Set(names).size.should.equal(10);
    names.should.matchEach(/^[a-z0-9_-]{1,64}$/);
  });

  it('lies under userDir, which Node-RED must have', () => {
    storedFile({ settings: { userDir: '/data' } }, 'a').should.equal('/data/stronglink/a');
    (() => storedFile({ settings: {} }, 'a')).should.throw({ code: 'STORE_FAILED' });
  });
});

describe('a shared file', () => {
  it('is opened once for all its users, and again only after it has closed', async () => {
    const steps = [];
    const open = async () => steps.push('open');
    const shared = new Shared(async () => {
      await new Promise(setImmediate);
      steps.push('closed');
    });
    const [first, second] = [shared.lease('a', open), shared.lease('a', open)];
    (await Promise.all([first.get(), second.get()])).should.eql([1, 1]);
    await Promise.all([first.release(), first.release()]);
    steps.should.eql(['open']);
    void second.release();
    await shared.lease('a', open).get();
    steps.should.eql(['open', 'closed', 'open']);
    (await failureOf(first.get())).message.should.match(/after its release/);
  });

  it('is tried again after a failure', async () => {
    let tries = 0;
    const lease = new Shared(() => undefined).lease('a', async () => {
      if (++tries === 1) throw new Error('no disk');
      return tries;
    });
    (await failureOf(lease.get())).message.should.equal('no disk');
    [await lease.get(), await lease.get()].should.eql([2, 2]);
  });
});
