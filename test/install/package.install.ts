// npm run test:install. It needs git and the npm registry, and tests the last commit, not the working tree.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeUserDir } from '../releases/user-dir';
import { gitUrlOf, installHost, installPackage, pack, packRelease, RELEASES, run } from './host';
import { describeInternals } from './internals';
import { describeJobs } from './jobs';
import { describeOnNodeJs } from './node-js';
import { describeParts } from './parts';
import { describeUpgrade } from './upgrade';

const NODE_RED_VERSIONS = (process.env.STRONGLINK_NODE_RED ?? '4.1 5').split(/[ ,]+/);
const oldestNodeFor = (nodeRed) => (parseInt(nodeRed) < 5 ? 20 : 22);

describe('the installed package', function () {
  this.timeout(900000);
  let folder, packed, oldTarball;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'stronglink-install-'));
    packed = await pack(folder);
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  it('holds only what runs', () => {
    const needed =
      /^(package\.json|README\.md|LICENSE|examples\/[^/]+\.json|dist\/(nodes\/stronglink|bin\/check-reader)\.js|dist\/nodes\/.+\.(html|json|svg))$/;
    packed.files.filter((file) => !needed.test(file)).should.eql([]);
    packed.files.filter((file) => /\/(editor|sidebar)[./]/.test(file)).should.eql([]);
    packed.files.should.containDeep(['LICENSE', 'README.md', 'dist/nodes/stronglink.js']);
  });

  it("has what the flow library's scorecard asks for", () => {
    const manifest = JSON.parse(readFileSync(join(packed.clone, 'package.json'), 'utf8'));
    manifest.should.match({ license: 'MIT', engines: { node: /20/ }, 'node-red': { version: /4/ } });
    manifest.keywords.should.containEql('node-red');
    Object.keys(manifest.dependencies).length.should.be.belowOrEqual(6);
  });

  it('has a lockfile that names no registry', () => {
    readFileSync(join(packed.clone, 'package-lock.json'), 'utf8').should.not.containEql('"resolved"');
  });

  it('has the fixtures of each earlier release as they were', async () => {
    for (const commit of Object.values(RELEASES)) {
      const edits = ['diff', '--name-status', '--no-renames', '--diff-filter=a', commit, 'HEAD'];
      (await run('git', [...edits, '--', 'test/fixtures'], packed.clone)).should.equal('');
    }
  });

  for (const nodeRed of NODE_RED_VERSIONS) {
    describeOnNodeJs(oldestNodeFor(nodeRed), `in Node-RED ${nodeRed}`, (nodeJs) => {
      const versions = { nodeRed, node: nodeJs.major };
      let host;

      before(async () => {
        host = await installHost(folder, await nodeJs.install(folder), nodeRed);
      });

      /** Gives the suite a site, which is filled in before its first test. */
      function installedFrom(title, sourceOf, suite) {
        describe(title, () => {
          const site = {};
          before(async () => {
            const userDir = await installPackage(folder, host, await sourceOf());
            Object.assign(site, { ...packed, host, userDir });
          });
          suite(site);
        });
      }

      installedFrom(
        'from the tarball',
        () => packed.tarball,
        (site) => {
          describeParts(site, versions);
          describeJobs(site);
          describeInternals(site);
          describeUserDir(site);
        },
      );
      installedFrom(
        'from a git URL',
        () => gitUrlOf(packed.clone),
        (site) => {
          describeParts(site, versions);
          describeJobs(site);
        },
      );
      installedFrom(
        'over release 1.0.0',
        () => (oldTarball ??= packRelease(folder, '1.0.0')),
        describeUpgrade,
      );
    });
  }
});
