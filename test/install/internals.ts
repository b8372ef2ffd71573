// What rests on Node-RED's inner workings, which any of its releases may change.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ANSWERING, ask, flowNode, served } from '../releases/served-flow';
import { subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { describeWithTool } from '../support/tools';
import { LOGIN, startLockedBroker } from './locked-broker';

const UID = '12345678';

const readerNode = (name) => ({
  id: 'reader',
  type: 'stronglink-reader',
  name,
  port: 'simulator',
  model: 'SL025',
});
const PLACING = served('place', 'stronglink-simulator', {
  reader: 'reader',
  tagType: 'mifare-classic-1k',
  uid: UID,
});

/** A subflow around one node, and an instance of it with these properties, which `ask` reaches by `id`. */
function inSubflow(id, type, settings, env) {
  const [subflow, inner] = [`${id}-subflow`, `${id}-inner`];
  const outputs = [0, 1].map((port) => ({ wires: [{ id: inner, port }] }));
  return [
    { id: subflow, type: 'subflow', in: [{ wires: [{ id: inner }] }], out: outputs },
    flowNode(inner, type, { z: subflow, wires: [[], []], ...settings }),
    ...served(id, `subflow:${subflow}`, { env }),
  ];
}

const configProperty = (name, value) => ({ name, type: 'conf-type', value });

export function describeInternals(site) {
  describe("with Node-RED's inner workings", () => {
    let red;

    before(async () => {
      red = await startNodeRed({ ...site.host, userDir: site.userDir });
    });
    afterEach(() => red.deploy([]));
    after(async () => {
      await red?.stop();
      rmSync(join(site.userDir, 'stronglink'), { recursive: true, force: true });
    });

    it('refuses a guard whose variable is empty, in a flow, a subflow and a config node', async () => {
      const debit = { reader: 'reader', operation: 'decrement', block: 4, amount: 50, minimum: '${GUARD}' };
      const guard = (value) => [{ name: 'GUARD', type: 'str', value }];
      await red.deploy([
        { id: 'tab', type: 'tab', env: guard('') },
        ...ANSWERING.filter(({ id }) => id !== 'tab'),
        readerNode('till'),
        ...PLACING,
        ...served('value', 'stronglink-value', { reader: 'reader', block: 4 }),
        ...served('in-flow', 'stronglink-value', debit),
        ...inSubflow('in-subflow', 'stronglink-value', debit, guard('')),
        ...inSubflow('with-value', 'stronglink-value', debit, guard('-40')),
        { id: 'list', type: 'stronglink-list', z: 'tab', file: '${GUARD}' },
        ...served('check', 'stronglink-check', { list: 'list' }),
      ]);
      await ask(red, 'place');
      await ask(red, 'value', { operation: 'init', amount: 10 });
      const refusal = { error: { code: 'BAD_INPUT', message: /set to \$\{GUARD\}, which holds nothing/ } };
      for (const id of ['in-flow', 'in-subflow', 'check'])
        (await ask(red, id, { uid: UID })).should.match(refusal);
      (await ask(red, 'with-value')).should.match({ value: -40 });
    });

    it("takes up the reader, key ring and list in a subflow's properties after Modified Nodes", async () => {
      const flows = (name, keys, timezone) => [
        ...ANSWERING,
        readerNode(name),
        { id: 'ring', type: 'stronglink-keys', name, credentials: { keys } },
        { id: 'list', type: 'stronglink-list', timezone },
        ...PLACING,
        ...inSubflow('read', 'stronglink-read', { reader: '${READER}', keys: '${KEYS}', block: 4 }, [
          configProperty('READER', 'reader'),
          configProperty('KEYS', 'ring'),
        ]),
        ...inSubflow('check', 'stronglink-check', { list: '${LIST}' }, [configProperty('LIST', 'list')]),
      ];
      await red.deploy(flows('old', '000000000000', 'Nowhere'));
      await ask(red, 'place');
      (await ask(red, 'read')).should.match({ error: { code: 'AUTH_FAILED' } });
      (await ask(red, 'check', { uid: UID })).should.match({ error: { code: 'BAD_INPUT' } });
      await red.deploy(flows('new', 'FFFFFFFFFFFF', 'Europe/Berlin'), 'nodes');
      await ask(red, 'place');
      (await ask(red, 'read')).should.match({ uid: UID, block: 4 });
      (await ask(red, 'check', { uid: UID })).should.match({ reason: 'unknown' });
    });

    describeWithTool('mosquitto', 'of the broker node', (mosquitto) =>
      describeWithTool('openssl', 'and the TLS node', (openssl) => {
        let broker, subscriber;

        before(async () => {
          broker = await startLockedBroker(mosquitto, openssl);
          subscriber = await subscribe(broker.url);
        });
        after(async () => {
          await subscriber?.close();
          await broker?.stop();
        });

        /** An MQTT node in a subflow, which is not restarted when only its broker node changes. */
        const flows = (name, settings, ...more) => [
          ...ANSWERING,
          readerNode(name),
          { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', credentials: LOGIN, ...settings },
          ...inSubflow('mqtt', 'stronglink-mqtt', { reader: 'reader', broker: '${BROKER}' }, [
            configProperty('BROKER', 'broker'),
          ]),
          ...more,
        ];
        const isOnline = (name) =>
          until(() => subscriber.on(`stronglink/${name}/availability`).at(-1)?.payload === 'online').catch(
            () => {
              throw new Error(`The reader "${name}" did not come online.\n${red.log()}`);
            },
          );

        async function isRefused(reason, nodes) {
          const from = red.log().length;
          await red.deploy(nodes);
          await until(() => reason.test(red.log().slice(from)), String(reason));
        }

        it('uses the login, and takes up a corrected password', async () => {
          const settings = { port: broker.ports.plain, protocolVersion: '5' };
          const credentials = { ...LOGIN, password: 'wrong' };
          await isRefused(/refused the login/, flows('login', { ...settings, credentials }));
          await red.deploy(flows('login', { ...settings, name: 'corrected' }), 'nodes');
          await isOnline('login');
        });

        it('connects by WebSocket', async () => {
          await red.deploy(flows('socket', { broker: `ws://127.0.0.1:${broker.ports.webSocket}/mqtt` }));
          await isOnline('socket');
        });

        it('trusts and shows the certificates of the TLS node, and no others', async () => {
          const settings = { port: broker.ports.tls, usetls: true, tls: 'tls' };
          const [certdata, keydata] = [broker.cert, broker.key].map((file) => readFileSync(file, 'utf8'));
          const tls = (cadata) => ({
            id: 'tls',
            type: 'tls-config',
            cert: '',
            key: '',
            ca: '',
            servername: 'localhost',
            verifyservercert: true,
            credentials: { certdata, keydata, cadata },
          });
          await isRefused(/certificate/i, flows('secure', settings, tls('')));
          await red.deploy(flows('secure', settings, tls(certdata)));
          await isOnline('secure');
        });
      }),
    );
  });
}
