import { startBroker, subscribe } from '../../support/mqtt';
import { broker as brokerNode, config, deploy, dialog, importNodes, inject, page } from './session';

const BUTTON = {
  ...{ id: 'button', type: 'inject', z: 'tab', x: 100, y: 40, wires: [[]] },
  ...{ props: [{ p: 'payload' }], payload: '{"event":"arrived"}', payloadType: 'json' },
};

export function mqtt() {
  let broker, subscriber;
  before(async () => {
    broker = await startBroker();
    subscriber = await subscribe(broker.url);
  });
  after(async () => {
    await subscriber?.close();
    await broker?.stop();
  });

  it('takes a newcomer to Home Assistant, and counts on the canvas what waits', async () => {
    await importNodes([
      config('entrance', 'reader', { name: 'door', port: 'simulator' }),
      brokerNode('broker', { port: broker.port }),
      BUTTON,
    ]);
    const id = await dialog.add('mqtt');
    (await dialog.isValid(id)).should.be.false();
    await dialog.open(id);
    await dialog.showsFields('prefix homeAssistant limit maxAge');
    await page.locator('#node-input-reader').selectOption('entrance');
    await page.locator('#node-input-broker').selectOption('broker');
    await dialog.field('Prefix').fill('site/#');
    await dialog.sees('without + and #');
    await dialog.field('Prefix').fill('site');
    await dialog.field('Home Assistant').selectOption('true');
    await dialog.showsFields('prefix homeAssistant deviceId discoveryPrefix limit maxAge');
    await dialog.done();
    await page.evaluate((id) => {
      RED.nodes.addLink({ source: RED.nodes.node('button'), sourcePort: 0, target: RED.nodes.node(id) });
    }, id);
    await deploy();
    const { payload } = await subscriber.nth('homeassistant/tag/stronglink_door/config');
    payload.topic.should.equal('site/door/scanned');

    await broker.stop();
    await inject('button');
    await page.getByText('1 waiting, broker unreachable').waitFor();
  });
}
