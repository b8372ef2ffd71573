// Against brokers that misbehave, which aedes can be made to.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Gate } from '../../bench/mqtt/gate';
import { Delivery } from '../../src/outbox/delivery';
import { Outbox } from '../../src/outbox/outbox';
import { useFolder } from '../store/support';
import { until } from '../support/rig';

describe('delivery', () => {
  const inFolder = useFolder();
  const cleanUps = [];
  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });

  /** `judge(packet, allow)` decides on each event. */
  async function start(judge, delay = 0) {
    const heard = [];
    const { Aedes } = await import('aedes');
    const aedes = await Aedes.createBroker({
      authorizePublish: (_client, packet, allow) =>
        packet.retain ? allow() : (heard.push(String(packet.payload)), judge(packet, allow)),
    });
    cleanUps.push(() => aedes.close());
    return { heard, ...(await deliverTo(createServer(aedes.handle), delay)) };
  }

  async function deliverTo(server, delay = 0) {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const gate = await Gate.before(server.address().port);
    gate.delay = delay;
    const owner = { limit: 10, maxAge: 0, warn() {}, log() {}, onChange() {} };
    const outbox = await Outbox.open(() => inFolder(`outbox-${gate.port}`), owner);
    const delivery = new Delivery({
      outbox,
      prefix: 'site',
      address: () => ({ url: `mqtt://127.0.0.1:${gate.port}`, options: { clientId: 'node' } }),
      retained: () => new Map([['site/door/availability', 'online']]),
      ...{ birthTopics: [], onRetained() {}, onTooLarge() {}, onChange() {} },
    });
    cleanUps.push(
      () => server.close(),
      () => gate.close(),
      () => outbox.close(),
      () => delivery.close(),
    );
    delivery.connect();
    await delivery.send({ id: 'id', topic: 'door/left', payload: 'event' });
    return { delivery, outbox };
  }

  // Each takes seconds of waiting, so they run side by side.
  it('waits for a slow broker and a slow line, and keeps an event at which a broker falls mute', async () => {
    async function slowBroker() {
      const { delivery, outbox, heard } = await start((_packet, allow) => setTimeout(allow, 3500));
      await until(() => heard.length > 0);
      delivery.courier.notify('site/door/scanned', 'too late');
      await until(() => outbox.size === 0);
      await delivery.close();
      heard.should.eql(['event']);
    }
    async function slowLine() {
      const { delivery } = await start((_packet, allow) => allow(), 2200);
      await until(() => delivery.courier, 'a connection');
    }
    async function muteAfterLogin() {
      const sockets = [];
      const connack = Buffer.from('20020000', 'hex');
      const mute = createServer((socket) =>
        sockets.push(socket.on('error', () => {}).once('data', () => socket.write(connack))),
      );
      const { delivery, outbox } = await deliverTo(mute);
      await until(() => sockets.length > 1 && delivery.courier);
      [delivery.trouble.kind, outbox.size].should.eql(['silent', 1]);
    }
    await Promise.all([muteAfterLogin(), slowBroker(), slowLine()]);
  });
});
