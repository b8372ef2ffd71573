// What people install the package for, with the reader on a pseudo-terminal.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { ANSWERING, ask, flowNode, served } from '../releases/served-flow';
import { startBroker, subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';

const CARD = { tagType: 'mifare-classic-1k', uid: '12345678' };

export function describeJobs(site) {
  describe('its nodes', () => {
    let red, simulator, pty, broker, subscriber;

    /** Starts Node-RED, or starts it again. */
    async function start(nodes) {
      await red?.stop();
      const flows = [
        ...ANSWERING,
        { id: 'reader', type: 'stronglink-reader', name: 'door', port: pty.path },
        { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port: broker.port },
        ...nodes,
      ];
      red = await startNodeRed({ ...site.host, userDir: site.userDir, flows });
    }

    beforeEach(async () => {
      simulator = new SimulatedReader({ model: 'SL025' });
      pty = servePty(simulator);
      broker = await startBroker();
      subscriber = await subscribe(broker.url);
    });
    afterEach(async () => {
      await red?.stop();
      await subscriber?.close();
      await broker?.stop();
      pty?.close();
      rmSync(join(site.userDir, 'stronglink'), { recursive: true, force: true });
    });

    it('publish a tap, with a watch node wired to the MQTT node', async () => {
      await start([
        flowNode('watch', 'stronglink-watch', { reader: 'reader', wires: [['mqtt'], ['mqtt']] }),
        flowNode('mqtt', 'stronglink-mqtt', { reader: 'reader', broker: 'broker' }),
      ]);
      const availability = () => subscriber.on('stronglink/door/availability').at(-1)?.payload;
      await until(() => availability() === 'online');
      simulator.place(CARD);
      const { payload } = await subscriber.nth('stronglink/door/arrived');
      payload.should.match({ uid: CARD.uid, type: CARD.tagType, eventId: /^[\da-f-]{36}$/ });
      simulator.remove();
      (await subscriber.nth('stronglink/door/left')).payload.uid.should.equal(CARD.uid);
      process.kill(red.pid, 'SIGKILL');
      await until(() => availability() === 'offline');
    });

    it('debit a purse once, through a pulled card and a restart', async () => {
      const till = served('purse', 'stronglink-purse', { reader: 'reader' });
      const debit = { operation: 'debit', amount: 150 };
      const card = simulator.place(CARD);
      await start(till);
      (await ask(red, 'purse', { operation: 'create', amount: 1000 })).should.match({ balance: 1000 });
      simulator.faults.once('pullAfter', { command: 'decrement' });
      (await ask(red, 'purse', debit)).should.match({ error: { code: 'OUTCOME_UNKNOWN' } });
      await start(till);
      simulator.place(card);
      (await ask(red, 'purse', debit)).should.match({ balance: 850, repeated: true });
      card.memory.readInt32LE(4 * 16).should.equal(850);
    });

    it('import a list from a spreadsheet, and go by it after a restart', async () => {
      const door = [
        { id: 'list', type: 'stronglink-list' },
        ...served('manage', 'stronglink-manage', { list: 'list' }),
        ...served('check', 'stronglink-check', { list: 'list' }),
      ];
      const data = 'Card ID;Name;Active\r\n12:34:56:78;Cleaning;yes\r\n0A0B0C0D;Lost;no\r\n';
      await start(door);
      (await ask(red, 'manage', { operation: 'import', data })).should.eql({ imported: 2, rejected: [] });
      await start(door);
      (await ask(red, 'check', { uid: CARD.uid })).should.match({ allowed: true, name: 'Cleaning' });
      (await ask(red, 'check', { uid: '0A0B0C0D' })).should.match({ allowed: false, reason: 'disabled' });
      (await ask(red, 'check', { uid: '01020304' })).should.match({ allowed: false, reason: 'unknown' });
    });

    it('take a file in the user directory as the list', async () => {
      writeFileSync(join(site.userDir, 'tags.csv'), 'uid,name\n12:34:56:78,Cleaning\n');
      await start([
        { id: 'list', type: 'stronglink-list', file: 'tags.csv' },
        ...served('check', 'stronglink-check', { list: 'list' }),
      ]);
      (await ask(red, 'check', { uid: CARD.uid })).should.match({ allowed: true, name: 'Cleaning' });
    });
  });
}
