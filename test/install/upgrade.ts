// A running installation of release 1.0.0, updated as the palette does it, and restarted.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import savedFlow from '../fixtures/flow-1.0.0.json';
import { ANSWERING, ask, flowNode, resumeNodeRed, served } from '../releases/served-flow';
import { subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { describeWithTool } from '../support/tools';
import { NAME } from './host';
import { LOGIN, startLockedBroker } from './locked-broker';

const SITE_KEY = '5117E0C0FFEE';
const CARD = { tagType: 'mifare-classic-1k', uid: '0A0B0C0D' };

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export function describeUpgrade(site) {
  describeWithTool('mosquitto', 'after an update in the palette', (mosquitto) => {
    let red, simulator, pty, card, broker, subscriber, examples, version, saved, oldDump;
    const savedFiles = () =>
      ['flows.json', 'flows_cred.json'].map((name) => readFileSync(join(site.userDir, name), 'utf8'));
    const installed = async () =>
      (await fetch(`${red.url}/nodes/${NAME}`, { headers: { accept: 'application/json' } })).json();

    /** A till with a key of its own, beside the examples and the saved flow of that release. */
    function oldFlows() {
      const reader = { reader: 'reader', keys: 'ring' };
      const nodes = [
        ...ANSWERING,
        { id: 'reader', type: 'stronglink-reader', name: 'till', port: pty.path },
        { id: 'ring', type: 'stronglink-keys' },
        { id: 'broker', type: 'mqtt-broker' },
        ...served('write', 'stronglink-write', { reader: 'reader' }),
        ...served('value', 'stronglink-value', { ...reader, block: 4 }),
        ...served('dump', 'stronglink-dump', reader),
        flowNode('watch', 'stronglink-watch', { ...reader, wires: [['publish'], ['publish']] }),
        flowNode('publish', 'mqtt out', { broker: 'broker', qos: '1' }),
        ...savedFlow,
        ...examples,
      ];
      const own = {
        'mqtt-broker': { broker: '127.0.0.1', port: broker.ports.plain, credentials: LOGIN },
        'stronglink-keys': { credentials: { keys: `# Site\n${SITE_KEY}` } },
      };
      return nodes.map((node) => ({ ...node, ...own[node.type] }));
    }

    async function updateInPalette() {
      const response = await fetch(`${red.url}/nodes`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify({ module: NAME, version, url: site.tarball }),
      });
      response.status.should.equal(200, `${await response.text()}\n${red.log()}`);
    }

    before(async () => {
      ({ version } = readJson(site.clone, 'package.json'));
      const folder = join(site.userDir, 'node_modules', NAME, 'examples');
      examples = readdirSync(folder).flatMap((file) => readJson(folder, file));
      simulator = new SimulatedReader({ model: 'SL025' });
      pty = servePty(simulator);
      broker = await startLockedBroker(mosquitto);
      subscriber = await subscribe(broker.url);

      // Without a secret in its settings, Node-RED makes one, and encrypts the credentials.
      const settings = { ...site.host.settings, credentialSecret: undefined };
      red = await startNodeRed({ ...site.host, userDir: site.userDir, settings });
      (await installed()).version.should.equal('1.0.0');
      await red.deploy(oldFlows());
      card = simulator.place(CARD);
      await ask(red, 'write', { target: 'key', block: 4, keyA: SITE_KEY, keyB: SITE_KEY, confirm: true });
      (await ask(red, 'value', { operation: 'init', amount: 1000 })).should.match({ value: 1000 });
      oldDump = await ask(red, 'dump');
      simulator.remove();
      saved = savedFiles();

      await updateInPalette();
      await red.stop();
      await subscriber.drain();
      subscriber.messages.length = 0;
      red = await resumeNodeRed({ ...site.host, userDir: site.userDir });
      const brokers = oldFlows().filter(({ type }) => type === 'mqtt-broker');
      await until(() => red.log().split('Connected to broker').length > brokers.length, 'the logins');
    });
    after(async () => {
      await red?.stop();
      await subscriber?.close();
      await broker?.stop();
      pty?.close();
    });

    it('has the new release and its new nodes', async () => {
      const module = await installed();
      module.version.should.equal(version);
      module.nodes[0].types.should.containDeep(['stronglink-purse', 'stronglink-mqtt', 'stronglink-list']);
    });

    it('publishes a tap with the saved login', async () => {
      (await ask(red, 'value')).should.match({ error: { code: 'NO_TAG' } });
      simulator.place(card);
      (await subscriber.nth('stronglink/till/arrived')).payload.uid.should.equal(CARD.uid);
    });

    it('opens a card with the saved key ring, and restores the dump that the old release made', async () => {
      simulator.place(card);
      (await ask(red, 'value', { operation: 'decrement', amount: 150 })).should.match({ value: 850 });
      await ask(red, 'dump', { operation: 'restore', data: oldDump });
      card.memory.readInt32LE(4 * 16).should.equal(1000);
    });

    it('runs the MQTT example of the old release', async () => {
      const tab = examples.find(({ type, label }) => type === 'tab' && /to MQTT/i.test(label));
      const button = examples.find(({ z, name }) => z === tab.id && name === 'Place a tag');
      await fetch(`${red.url}/inject/${button.id}`, { method: 'POST' });
      (await subscriber.nth('stronglink/front-door/arrived')).payload.uid.should.equal('12345678');
    });

    it('has started every old flow without a complaint, and has left their files alone', () => {
      red.log().should.containEql('Started flows');
      red.log().should.not.match(/\[error\]|\[warn\] \[stronglink/);
      savedFiles().should.eql(saved);
      saved[1].should.match(/"\$"/).and.not.containEql(SITE_KEY);
    });
  });
}
