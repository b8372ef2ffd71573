import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { version } from '../../package.json';
import { nodeSpecs } from './specs';
import { describeUserDir, FIXTURES } from './user-dir';

const ROOT = join(__dirname, '../..');

function textsIn(folder, pattern) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => pattern.test(file));
  return files.map((file) => readFileSync(join(folder, file), 'utf8'));
}

describe('the fixtures', function () {
  this.timeout(90_000);

  it('have a flow that this release saved', () => {
    readdirSync(FIXTURES).should.containEql(`flow-${version.replace(/\d+$/, '0')}.json`);
  });

  it('set every field of every node', () => {
    const saved = textsIn(FIXTURES, /^flow-[\d.]+\.json$/).flatMap((text) => JSON.parse(text));
    const isSet = (type, name) => saved.some((node) => node.type === type && (node[name] ?? '') !== '');
    // The command node's fields are those of the command tables.
    const specs = nodeSpecs().filter(({ type }) => type !== 'stronglink-command');
    specs.length.should.be.above(15);
    const missing = specs.flatMap(({ type, fields }) =>
      Object.keys(fields)
        .filter((name) => !fields[name].messageOnly && !isSet(type, name))
        .map((name) => `${type} ${name}`),
    );
    missing.should.eql([]);
  });

  it('have a file of every format that is stored, in its present version', () => {
    const source = ['src', 'nodes'].flatMap((folder) => textsIn(join(ROOT, folder), /\.ts$/)).join();
    const formats = [...source.matchAll(/format: '([\w-]+)', version: (\d+)/g)];
    formats.length.should.be.aboveOrEqual(5);
    const stored = textsIn(FIXTURES, /^user-dir-.*\.[a-z]+$/).join();
    const headers = formats.map(([, format, number]) => `"format":"${format}","version":${number}`);
    headers.filter((header) => !stored.includes(header)).should.eql([]);
  });

  describe('in real Node-RED', () => {
    const site = {};
    before(() => (site.userDir = mkdtempSync(join(tmpdir(), 'stronglink-fixture-'))));
    after(() => rmSync(site.userDir, { recursive: true, force: true }));
    describeUserDir(site);
  });
});
