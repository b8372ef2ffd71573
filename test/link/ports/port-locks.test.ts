import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import should from 'should';
import { lockHolderOf } from '../../../src/link/ports/port-locks';

describe('a lock file', () => {
  let folder;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'stronglink-'));
    writeFileSync(join(folder, 'ttyUSB0'), '');
    symlinkSync('ttyUSB0', join(folder, 'by-id'));
    mkdirSync(join(folder, '4321'));
    writeFileSync(join(folder, '4321', 'comm'), 'minicom\n');
  });
  after(() => rmSync(folder, { recursive: true }));

  function holderWith(content, name = 'ttyUSB0') {
    writeFileSync(join(folder, 'LCK..ttyUSB0'), content);
    return lockHolderOf(join(folder, name), { lockFiles: folder, proc: folder });
  }

  it('names its program, by any name of the port', async () => {
    (await holderWith('      4321\n')).should.equal('minicom');
    (await holderWith('4321 minicom pi\r\n', 'by-id')).should.equal('minicom');
  });

  it('counts for nothing if its program has ended, or it is damaged', async () => {
    for (const content of ['      4322\n', '', '\0\0\0\0', '../4321'])
      should(await holderWith(content)).be.undefined();
  });
});
