import { servePty } from '../../../scripts/pty-reader';
import { SimulatedReader } from '../../../src/simulator/simulated-reader';
import { helper } from '../../support/flow';
import { retainedOn, startBroker, subscribe } from '../../support/mqtt';
import { until } from '../../support/rig';
import { DOOR, mqttNode, readerNode, useMqttRig } from './rig';

const stateOf = (base, availability, present = []) => ({
  [`${base}/availability`]: availability,
  [`${base}/present`]: present,
});

describe('the state that the MQTT node retains', () => {
  const rig = useMqttRig();
  const said = (topic) => rig.subscriber.on(topic).map(({ text }) => text);

  function plugIn(model) {
    const simulator = new SimulatedReader({ model });
    const pty = servePty(simulator);
    rig.atEnd(() => pty.close());
    return { simulator, pty };
  }

  it('is right after the reader was unplugged, and after the broker has forgotten it', async () => {
    const { simulator, pty } = plugIn('SL025');
    simulator.place({ tagType: 'mifare-classic-1k', uid: '11111111' });
    await rig.start({ reader: { port: pty.path } });
    await rig.retains(stateOf(DOOR, 'online', ['11111111']));
    pty.unplug();
    await rig.retains(stateOf(DOOR, 'offline'));
    await rig.shows('status.offline');
    simulator.remove();
    simulator.place({ tagType: 'mifare-classic-1k', uid: '22222222' });
    pty.replug();
    await rig.retains(stateOf(DOOR, 'online', ['22222222']));
    said(`${DOOR}/present`).should.eql(['["11111111"]', '[]', '["22222222"]']);
    await rig.broker.restart();
    await rig.retains(stateOf(DOOR, 'online', ['22222222']));
  });

  it('never calls an SL500F empty at the start while a label rests on it', async () => {
    const { simulator, pty } = plugIn('SL500F');
    simulator.place({ tagType: 'srix4k', uid: 'D0020C0012345678' });
    await rig.start({ reader: { port: pty.path, model: 'SL500F', pollInterval: 50, settleTime: 20 } });
    await rig.retains(stateOf(DOOR, 'online', ['D0020C0012345678']));
    said(`${DOOR}/present`).should.eql(['["D0020C0012345678"]']);
  });

  it('goes offline by will for every reader on one broker node, and by word when the flows stop', async () => {
    await rig.start({ more: [readerNode('r2', 'gate'), mqttNode('m2', { reader: 'r2' })] });
    const both = (availability) => ({
      ...stateOf(DOOR, availability),
      ...stateOf('stronglink/gate', availability),
    });
    await rig.retains(both('online'));
    rig.gate.cut();
    await rig.retains(both('offline'));
    rig.gate.open();
    await rig.retains(both('online'));
    await helper.unload();
    (await rig.retained()).should.eql(both('offline'));
  });

  it('stays online when one of two nodes for a reader is deleted', async () => {
    await rig.start({ more: [mqttNode('second')] });
    await Promise.all([rig.shows('status.connected'), rig.shows('status.connected', 'second')]);
    await rig.deploy({ more: [] });
    await rig.retains(stateOf(DOOR, 'online'));
    said(`${DOOR}/availability`).should.not.containEql('offline');
    rig.logged('WARN').should.eql([]);
  });

  it('warns of two readers with one name', async () => {
    await rig.start({ more: [readerNode('r2', 'door'), mqttNode('m2', { reader: 'r2' })] });
    await until(() => rig.logged('WARN').some((text) => text.includes('a name of its own')));
  });

  it('leaves nothing under an old name or prefix, unless another reader has taken it', async () => {
    await rig.start();
    await rig.retains(stateOf(DOOR, 'online'));
    await rig.deploy({ mqtt: { prefix: 'north' } });
    await rig.retains(stateOf('north/door', 'online'));
    const heir = [readerNode('r2', 'door'), mqttNode('m2', { reader: 'r2', prefix: 'north' })];
    await rig.deploy({ reader: { name: 'gate' }, more: heir });
    await rig.retains({ ...stateOf('north/door', 'online'), ...stateOf('north/gate', 'online') });
    said('north/door/present').should.not.containEql('');
  });

  it('follows a reader and a broker that are replaced under a subflow', async () => {
    const env = (reader, broker) => [
      { name: 'READER', type: 'conf-type', value: reader },
      { name: 'BROKER', type: 'conf-type', value: broker },
    ];
    const more = [
      {
        id: 'sub',
        type: 'subflow',
        name: 'sub',
        in: [{ wires: [{ id: 'inner' }] }],
        out: [],
        env: env('', ''),
      },
      mqttNode('inner', { z: 'sub', reader: '${READER}', broker: '${BROKER}' }),
      { id: 'instance', type: 'subflow:sub', z: 'tab', x: 0, y: 0, env: env('reader', 'broker'), wires: [] },
    ];
    await rig.start({ mqtt: null, more });
    await rig.retains(stateOf(DOOR, 'online'));
    await rig.deploy({ reader: { name: 'gate' } });
    await rig.retains(stateOf('stronglink/gate', 'online'));

    const other = await startBroker();
    const subscriber = await subscribe(other.url);
    rig.atEnd(() => subscriber.close().then(other.stop));
    await rig.deploy({ broker: { port: other.port } });
    rig.send({ event: 'arrived' }, {}, 'instance');
    await subscriber.nth('stronglink/gate/arrived');
    await until(async () => (await retainedOn(other.url))['stronglink/gate/availability'] === 'online');
    (await rig.retained())['stronglink/gate/availability'].should.equal('offline');
  });
});
