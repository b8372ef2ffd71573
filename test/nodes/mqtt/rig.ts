// The MQTT node in this process, with Node-RED's own broker node, a real broker and a gate between them.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import tlsNodes from '@node-red/nodes/core/network/05-tls';
import mqttNodes from '@node-red/nodes/core/network/10-mqtt';
import { Gate } from '../../../bench/mqtt/gate';
import stronglink from '../../../nodes/stronglink';
import { helper } from '../../support/flow';
import { retainedOn, startBroker, subscribe } from '../../support/mqtt';
import { until } from '../../support/rig';

export const DOOR = 'stronglink/door';

export const readerNode = (id, name, more = {}) => ({
  ...{
    id,
    type: 'stronglink-reader',
    name,
    port: 'simulator',
    model: 'SL025',
    pollInterval: 5,
    settleTime: 0,
  },
  ...more,
});
export const mqttNode = (id, more = {}) => ({
  ...{ id, type: 'stronglink-mqtt', z: 'tab', x: 0, y: 0, reader: 'reader', broker: 'broker', wires: [] },
  ...more,
});
export const watchNode = (more = {}) => ({
  ...{ id: 'watch', type: 'stronglink-watch', z: 'tab', x: 0, y: 0, reader: 'reader', hold: 10 },
  ...{ wires: [['mqtt'], ['mqtt']], ...more },
});

/** Call it in a `describe`. Each test begins with `await rig.start()`. */
export function useMqttRig() {
  const cleanUps = [];
  const statuses = new Map();
  const hurriedWaits = new Map([[1000, 50]]);
  let changes;

  function flowOf({ reader, broker, mqtt, more = [] }) {
    const address = { broker: '127.0.0.1', port: rig.gate.port, protocolVersion: '4' };
    return [
      { id: 'tab', type: 'tab' },
      readerNode('reader', 'door', reader),
      { id: 'broker', type: 'mqtt-broker', ...address, ...broker },
      ...(mqtt === null ? [] : [mqttNode('mqtt', mqtt)]),
      ...more,
    ];
  }

  const rig = {
    atEnd: (cleanUp) => cleanUps.push(cleanUp),
    folder: () => join(rig.userDir, 'stronglink'),
    simulator: (id = 'reader') => helper.getNode(id).simulator,
    status: (id = 'mqtt') => statuses.get(id),
    shows: (text, id = 'mqtt') => until(() => rig.status(id)?.text.includes(text), `the status ${text}`),
    logged: (level) =>
      helper
        .log()
        .args.flatMap(([entry]) =>
          entry.level === helper.log()[level] && entry.type === 'stronglink-mqtt' ? String(entry.msg) : [],
        ),
    subscribe: async () => (rig.subscriber = await subscribe(rig.broker.url)),
    retained: () => retainedOn(rig.broker.url),
    async retains(expected) {
      await until(async () => isDeepStrictEqual(await rig.retained(), expected), '', 8000).catch(async () =>
        (await rig.retained()).should.eql(expected),
      );
    },

    send(payload, more = {}, id = 'mqtt') {
      helper.getNode(id).receive({ payload, ...more });
    },
    /** Events with these numbers, in turn arrivals and departures. */
    sendNumbered(...numbers) {
      for (const n of numbers) rig.send({ event: n % 2 ? 'left' : 'arrived', uid: '5567232D', n });
    },
    /** As first heard, since a busy machine may cause a duplicate. */
    numbers: () => [...new Set(rig.subscriber.messages.flatMap(({ payload }) => payload?.n ?? []))],
    async hears(numbers) {
      await until(() => rig.numbers().includes(numbers.at(-1)), `event ${numbers.at(-1)}`);
      await rig.subscriber.drain();
      rig.numbers().should.eql(numbers);
    },

    /** Silence is then noticed sooner. A busy machine still needs time for a handshake. */
    losePatience() {
      const { setInterval } = globalThis;
      globalThis.setInterval = (work, ms, ...rest) => setInterval(work, ms === 500 ? 50 : ms, ...rest);
      hurriedWaits.set(2000, 700);
      rig.atEnd(() => {
        globalThis.setInterval = setInterval;
        hurriedWaits.delete(2000);
      });
    },

    /** `options` changes the `reader`, `broker` and `mqtt` nodes, and adds `more`. */
    async start(options = {}, startIt = startBroker) {
      rig.broker = await startIt();
      rig.atEnd(() => rig.broker.stop());
      rig.gate = await Gate.before(options.brokerPort ?? rig.broker.port);
      rig.atEnd(() => rig.gate.close());
      await rig.subscribe();
      rig.atEnd(() => rig.subscriber.close());
      if (options.isCut) rig.gate.cut();
      await rig.load(options.flow?.() ?? options);
    },
    /** A fresh start of the package, as after a restart. */
    async load(options = changes) {
      await helper.unload();
      changes = options;
      helper.settings({ userDir: rig.userDir });
      const onStatus = ({ id, status }) => status?.text && statuses.set(id, status);
      const listen = (RED) => {
        RED.events.on('node-status', onStatus);
        rig.atEnd(() => RED.events.off('node-status', onStatus));
      };
      await helper.load([listen, stronglink, mqttNodes, tlsNodes], flowOf(changes), changes.credentials);
    },
    deploy(options, type = 'nodes') {
      changes = { ...changes, ...options };
      return helper.setFlows(flowOf(changes), type, changes.credentials);
    },
  };

  // The second between attempts to connect would be most of these tests' time.
  const { setTimeout } = globalThis;
  const hurried = (work, ms, ...rest) => setTimeout(work, hurriedWaits.get(ms) ?? ms, ...rest);
  before(() => (globalThis.setTimeout = Object.assign(hurried, setTimeout)));
  after(() => (globalThis.setTimeout = setTimeout));

  beforeEach(() => (rig.userDir = mkdtempSync(join(tmpdir(), 'stronglink-mqtt-'))));
  afterEach(async () => {
    await helper.unload();
    helper.settings({});
    statuses.clear();
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    rmSync(rig.userDir, { recursive: true, force: true });
  });
  return rig;
}
