import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const MANIFEST = {
  name: 'sample',
  scripts: { build: 'node scripts/build.js' },
  devDependencies: { tool: 'file:tool' },
};
const LOCKFILE = {
  lockfileVersion: 3,
  packages: {
    '': MANIFEST,
    tool: { version: '1.0.0' },
    'node_modules/tool': { resolved: 'tool', link: true },
  },
};
/** Like the real build, it writes its output even when it fails. */
const BUILD = `require('tool');
const fs = require('node:fs');
fs.mkdirSync('dist/nodes', { recursive: true });
for (const ending of ['js', 'html']) fs.writeFileSync('dist/nodes/stronglink.' + ending, '');
process.exitCode = Number(fs.existsSync('src/broken.ts'));`;

describe('the first-run script, in a small project', function () {
  this.timeout(90000);
  let root;

  function write(path, text) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }

  function run() {
    const env = {
      ...process.env,
      NODE_V8_COVERAGE: '',
      npm_config_offline: 'true',
      npm_config_local_prefix: root,
    };
    const { status, stderr } = spawnSync(process.execPath, [join(root, 'scripts/ensure-ready.mjs')], { env });
    return [status, ...(String(stderr).match(/^(Installing|Building|The build failed)/gm) ?? [])];
  }

  before(() => {
    root = mkdtempSync(join(tmpdir(), 'stronglink-ready-'));
    write('package.json', JSON.stringify(MANIFEST));
    write('package-lock.json', JSON.stringify(LOCKFILE));
    write('tool/package.json', '{ "name": "tool", "version": "1.0.0" }');
    write('tool/index.js', '');
    write('src/fine.ts', '');
    write('scripts/build.js', BUILD);
    copyFileSync(join(__dirname, '../../scripts/ensure-ready.mjs'), join(root, 'scripts/ensure-ready.mjs'));
  });
  after(() => rmSync(root, { recursive: true, force: true }));

  it('installs and builds once, builds again after a change, and never trusts a failed build', () => {
    run().should.eql([0, 'Installing', 'Building']);
    existsSync(join(root, 'dist/nodes/stronglink.js')).should.be.true();
    run().should.eql([0]);
    write('src/broken.ts', '');
    run().should.eql([1, 'Building', 'The build failed']);
    run().should.eql([1, 'Building', 'The build failed']);
  });
});
