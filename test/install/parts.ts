import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { ANSWERING, ask, served } from '../releases/served-flow';
import { startNodeRed } from '../support/node-red';
import { NAME, run } from './host';

const NODE_SET = `${NAME}/stronglink`;
const TYPES =
  'reader keys list watch check manage mqtt info read write lock value purse signal command ndef dump simulator'
    .split(' ')
    .map((name) => `stronglink-${name}`);

/** That every part of the package has arrived in `site.userDir`. */
export function describeParts(site, versions) {
  describe('the package', () => {
    let red;
    const namesIn = (subfolder) => readdirSync(join(site.clone, subfolder));

    async function get(path, accept = 'application/json') {
      const response = await fetch(`${red.url}/${path}`, { headers: { accept } });
      response.status.should.equal(200, path);
      return accept === 'application/json' ? response.json() : response.text();
    }

    before(async () => {
      red = await startNodeRed({ ...site.host, userDir: site.userDir });
    });
    after(() => red?.stop());

    it('loads without a complaint, and without the tools that built it', () => {
      red.log().should.containEql(`Node-RED version: v${versions.nodeRed}.`);
      red.log().should.containEql(`Node.js  version: v${versions.node}.`);
      red.log().should.not.match(/\[error\]|\[warn\].*stronglink\//);
      existsSync(join(site.userDir, 'node_modules/typescript')).should.be.false();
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
        const drawn = readFileSync(join(site.clone, 'icons', icon), 'utf8');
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
      const port = join(site.userDir, 'no-such-port');
      const reader = { id: 'reader', type: 'stronglink-reader', port };
      await red.deploy([...ANSWERING, reader, ...served('info', 'stronglink-info', { reader: 'reader' })]);
      (await ask(red, 'info')).error.message.should.match(/no-such-port.*does not exist/);
    });

    it('has the reader check as a command', async () => {
      const command = join(site.userDir, 'node_modules/.bin/stronglink-check-reader');
      const output = await run(command, ['--device', 'simulator'], site.userDir, site.host.node);
      output.should.match(/^node-red-contrib-stronglink \d[^]*ok +Memory[^]*Nothing failed/);
    });
  });
}
