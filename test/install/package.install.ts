// npm run test:install. It needs git and the npm registry, and tests the last commit, not the working tree.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deployFlow } from '../examples/example';
import { startBroker, subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { emptyProject, installHost, pack, run } from './host';

const NAME = 'node-red-contrib-stronglink';
const NODE_SET = `${NAME}/stronglink`;
const TYPES = 'reader keys watch info read write lock value purse signal command ndef dump simulator'
  .split(' ')
  .map((name) => `stronglink-${name}`);
const PALETTE_FLAGS =
  '--no-audit --no-update-notifier --no-fund --save --save-prefix=~ --omit=dev --engine-strict'.split(' ');
const HOSTS = [
  { node: '20', nodeRed: '4.1' },
  { node: '22', nodeRed: '5' },
];

describe('the installed package', function () {
  this.timeout(900000);
  let folder, packed;
  const namesIn = (subfolder) => readdirSync(join(packed.clone, subfolder));

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'stronglink-install-'));
    packed = await pack(folder);
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  it('holds only what runs', () => {
    const needed =
      /^(package\.json|README\.md|LICENSE|examples\/[^/]+\.json|dist\/(src|nodes|bin)\/.+\.js|dist\/nodes\/.+\.(html|json|svg))$/;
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

  function installedFrom(sourceOf, hostOf, versions) {
    let red;

    async function get(path, accept = 'application/json') {
      const response = await fetch(`${red.url}/${path}`, { headers: { accept } });
      response.status.should.equal(200, path);
      return accept === 'application/json' ? response.json() : response.text();
    }

    before(async () => {
      const userDir = emptyProject(join(mkdtempSync(join(folder, 'user-')), 'node-red'));
      await run('npm', ['install', ...PALETTE_FLAGS, sourceOf()], userDir, hostOf().node);
      red = await startNodeRed({ ...hostOf(), userDir, settings: { nodesDir: [] } });
    });
    after(() => red?.stop());

    it('loads without a complaint, and without the tools that built it', () => {
      red.log().should.containEql(`Node-RED version: v${versions.nodeRed}.`);
      red.log().should.containEql(`Node.js  version: v${versions.node}.`);
      red.log().should.not.match(/\[error\]|\[warn\].*stronglink\//);
      existsSync(join(red.userDir, 'node_modules/typescript')).should.be.false();
    });

    it('lists every node, with its dialog and help', async () => {
      const set = (await get('nodes')).find(({ id }) => id === NODE_SET);
      set.should.match({ enabled: true, local: true }).and.not.have.property('err');
      set.types.toSorted().should.eql(TYPES.toSorted());
      const page = await get(`nodes/${NODE_SET}`, 'text/html');
      for (const type of TYPES) {
        page.should.containEql(`registerType('${type}'`);
        page.should.containEql(`data-template-name="${type}"`);
        page.should.containEql(`data-help-name="${type}"`);
      }
    });

    it('serves its icons', async () => {
      const icons = (await get('icons'))[NAME];
      icons.toSorted().should.eql(namesIn('icons')).and.not.be.empty();
      for (const icon of icons) {
        const drawn = readFileSync(join(packed.clone, 'icons', icon), 'utf8');
        (await get(`icons/${NAME}/${icon}`, 'image/svg+xml')).should.equal(drawn);
      }
    });

    it('serves its translations', async () => {
      const languages = namesIn('locales');
      const texts = new Set();
      for (const language of languages) {
        const catalogue = (await get(`nodes/messages?lng=${language}`))[NODE_SET];
        catalogue.stronglink.status.connected.should.be.a.String();
        texts.add(JSON.stringify(catalogue));
      }
      texts.size.should.equal(languages.length).and.be.above(1);
    });

    it('lists its examples', async () => {
      const listed = await get(`library/examples/flows/${NAME}`);
      const examples = namesIn('examples').map((file) => parse(file).name);
      listed
        .map(({ fn }) => fn)
        .sort()
        .should.eql(examples.sort());
    });

    it('loads the native part of serialport', async () => {
      const port = join(red.userDir, 'no-such-port');
      const flow = await deployFlow(red, [{ id: 'reader', type: 'stronglink-reader', port }]);
      await until(() => flow.log().includes('[error]'), 'the port to be tried');
      flow.log().should.match(/no-such-port.*does not exist/);
    });

    it('has the reader check as a command', async () => {
      const command = join(red.userDir, 'node_modules/.bin/stronglink-check-reader');
      const output = await run(command, ['--device', 'simulator'], red.userDir, hostOf().node);
      output.should.match(/^node-red-contrib-stronglink \d[^]*ok +Memory[^]*Nothing failed/);
    });

    it('runs the tag-to-MQTT example', async () => {
      const broker = await startBroker();
      const subscriber = await subscribe(broker.url);
      try {
        const flow = await deployFlow(red, await get(`library/examples/flows/${NAME}/tag-to-mqtt`), {
          broker,
        });
        await flow.press('Place a tag');
        (await subscriber.nth('stronglink/front-door/arrived')).payload.uid.should.equal('12345678');
        await flow.press('Remove the tag');
        (await subscriber.nth('stronglink/front-door/left')).payload.uid.should.equal('12345678');
      } finally {
        await subscriber.close();
        await broker.stop();
      }
    });
  }

  for (const versions of HOSTS) {
    describe(`in Node-RED ${versions.nodeRed} on Node ${versions.node}`, () => {
      let host;
      before(async () => {
        host = await installHost(join(folder, `host-${versions.node}`), versions.node, versions.nodeRed);
      });
      const hostOf = () => host;
      describe('from the tarball', () => installedFrom(() => packed.tarball, hostOf, versions));
      describe('from a git URL', () =>
        installedFrom(() => `git+${pathToFileURL(packed.clone)}`, hostOf, versions));
    });
  }
});
