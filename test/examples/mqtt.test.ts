import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { retainedOn, startBroker, subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { changing, deployFlow, readExample, showLeaving } from './example';

describe('the MQTT guide and its examples, in real Node-RED', function () {
  this.timeout(120000);
  let red, broker, subscriber, flow, pty;

  before(async () => (red = await startNodeRed()));
  after(() => red?.stop());

  beforeEach(async () => {
    broker = await startBroker();
    subscriber = await subscribe(broker.url);
  });

  afterEach(async () => {
    await subscriber?.close();
    await broker?.stop();
    pty?.close();
    pty = undefined;
  });

  const becomes = (reader, state) =>
    until(() => subscriber.on(`stronglink/${reader}/availability`).at(-1)?.text === state, state);

  async function deploy(name, reader, options) {
    flow = await deployFlow(red, readExample(name), { broker, ...options });
    await becomes(reader, 'online');
  }

  it('tag-to-mqtt publishes an arrival and a leaving, and retains only the state', async () => {
    await deploy('tag-to-mqtt', 'front-door');
    await flow.press('Place a tag');
    (await subscriber.nth('stronglink/front-door/arrived')).payload.should.match({ uid: '12345678' });
    (await subscriber.nth('stronglink/front-door/present', 2)).payload.should.eql(['12345678']);
    await flow.press('Remove the tag');
    await subscriber.nth('stronglink/front-door/left');
    await subscriber.nth('stronglink/front-door/present', 3);
    (await retainedOn(broker.url)).should.eql({
      'stronglink/front-door/availability': 'online',
      'stronglink/front-door/present': [],
    });
  });

  it('tag-to-mqtt holds a tap while the broker is stopped', async () => {
    await deploy('tag-to-mqtt', 'front-door');
    await subscriber.close();
    await broker.stop();
    await until(() => flow.log().includes('Events are held meanwhile'));
    await flow.press('Place a tag');
    const outbox = join(red.userDir, 'stronglink', `outbox-${flow.idOf('Publish')}.journal`);
    await until(() => existsSync(outbox) && readFileSync(outbox, 'utf8').includes('front-door/arrived'));
    await broker.restart();
    await until(() => flow.log().includes('has every event that was held'));
  });

  it('tag-to-mqtt becomes a scanner when Home Assistant is switched on', async () => {
    await deploy('tag-to-mqtt', 'front-door', { edit: changing({ Publish: { homeAssistant: true } }) });
    const sensor = await subscriber.nth('homeassistant/binary_sensor/stronglink_front-door/config');
    sensor.payload.name.should.equal('Tag present');
    const scanner = await subscriber.nth('homeassistant/tag/stronglink_front-door/config');
    await flow.press('Place a tag');
    (await subscriber.nth(scanner.payload.topic)).payload.should.eql({ id: '12-34-56-78' });
  });

  it('home-assistant announces a scanner, and sends it arrivals only, by UID or by the id in the URL', async () => {
    const topic = 'stronglink/hall/scanned';
    await deploy('home-assistant', 'hall', { edit: showLeaving });
    await flow.press('Place a card');
    await subscriber.nth(topic);
    await flow.takeAway('Remove the tag');
    await flow.press('Place a sticker');
    await subscriber.nth(topic, 2);
    await flow.press('Write as the app does', 'Written');
    await flow.takeAway('Remove the tag');
    await flow.press('Place a sticker');
    await subscriber.nth(topic, 3);

    const ids = subscriber.on(topic).map(({ payload }) => payload.id);
    ids.should.eql(['55-67-23-2D', '04-11-22-33-44-02-13', 'kitchen-light']);
    (await retainedOn(broker.url))['homeassistant/tag/stronglink_hall/config'].should.eql({
      topic,
      value_template: '{{ value_json.id }}',
      device: { identifiers: ['stronglink_hall'], name: 'hall', manufacturer: 'StrongLink', model: 'SL500F' },
    });
  });

  // The last, since it kills Node-RED.
  it('availability follows the reader and the death of Node-RED, and shows the trouble', async () => {
    pty = servePty(new SimulatedReader({ model: 'SL025' }));
    await deploy('availability', 'gate', { port: pty.path });
    pty.unplug();
    await becomes('gate', 'offline');
    (await flow.next('Trouble')).should.containEql(pty.path);
    pty.replug();
    await becomes('gate', 'online');
    process.kill(red.pid, 'SIGKILL');
    await becomes('gate', 'offline');
  });
});
