import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives each test of a suite an empty folder. Returns the function that names a file in it. */
export function useFolder() {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'stronglink-store-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** Runs `code` where the kernel stops a file at 1,024 bytes, in mid-write, as on a full disk. Gives its result. */
export function onSmallDisk(code) {
  const script = `
    const { Journal } = require('./src/store/journal');
    const { replaceWhole } = require('./src/store/whole-file');
    const failure = (promise) => promise.then(() => null, ({ code, message }) => ({ code, message }));
    (async () => { ${code} })().then((result) => console.log(JSON.stringify(result)));`;
  const limited = ['-c', 'ulimit -f 1; exec "$@"', 'bash', process.execPath, '-r', 'tsx/cjs', '-e', script];
  const options = { cwd: join(__dirname, '../..'), env: { ...process.env, TSX_DISABLE_CACHE: '1' } };
  return JSON.parse(execFileSync('bash', limited, options).toString());
}
