// aedes, like AWS IoT, hangs up on an MQTT 3 client that does what it may not.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { range } from '../../../src/base/bytes';
import { until } from '../../support/rig';
import { DOOR, useMqttRig } from './rig';

describe('the MQTT node, with a broker that hangs up at what it forbids', () => {
  const rig = useMqttRig();
  const rules = {};

  function start(allowed, options) {
    rules.allowed = allowed;
    const verdict = ({ id }, topic) =>
      id.startsWith('stronglink') && !rules.allowed.test(topic) ? new Error('No.') : null;
    return rig.start(options, async () => {
      const { Aedes } = await import('aedes');
      const aedes = await Aedes.createBroker({
        authorizePublish: (client, { topic }, done) => done(verdict(client, topic)),
        authorizeSubscribe: (client, wish, done) => done(verdict(client, wish.topic), wish),
      });
      const server = createServer({ noDelay: true }, aedes.handle).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const { port } = server.address();
      return { port, url: `mqtt://127.0.0.1:${port}`, stop: () => aedes.close(() => server.close()) };
    });
  }

  it("holds that topic's events, sends the others, and loses none", async () => {
    await start(/arrived|present|availability/);
    rig.sendNumbered(1);
    await rig.shows('status.refused');
    rig.status().reason.should.match(/hangs up at each use of stronglink\/door\/left/);
    rig.sendNumbered(...range(2, 4));
    await rig.hears([2, 4]);
    await rig.retains({ [`${DOOR}/availability`]: 'online', [`${DOOR}/present`]: [] });
    rules.allowed = /./;
    await rig.hears([2, 4, 1, 3, 5]);
    await rig.shows('status.connected');
    rig.status().dropped.should.equal(0);
  });

  it("sends events and state, though Home Assistant's topics are forbidden", async () => {
    await start(/^stronglink\//, { mqtt: { homeAssistant: true } });
    await until(() => rig.status()?.reason?.includes('use of homeassistant/'));
    rig.sendNumbered(0, 1);
    await rig.hears([0, 1]);
    await rig.retains({ [`${DOOR}/availability`]: 'online', [`${DOOR}/present`]: [] });
  });

  it('finds the only topic that is allowed', async () => {
    await start(/arrived/);
    rig.sendNumbered(1, 2, 3, 4);
    await rig.hears([2, 4]);
  });
});
