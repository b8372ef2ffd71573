import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, faultsOnReopening, withoutAnimations } from '../support/dialogs';
import { startBroker, subscribe } from '../support/mqtt';
import { startNodeRed } from '../support/node-red';

const node = (id, more) => ({
  ...{ id, type: 'stronglink-mqtt', z: 'tab', reader: 'reader', broker: 'broker', x: 400, y: 300, wires: [] },
  ...more,
});
const BROKER_DEFAULTS = { clientid: '', keepalive: 60, cleansession: true, protocolVersion: 4 };
const SAVED = [
  node('bare', { d: true }),
  node('typed', { d: true, prefix: '${SITE}', homeAssistant: 'yes', deviceId: 'x', limit: 5, maxAge: '60' }),
];

describeInBrowser('the dialog of the MQTT node', () => {
  let broker, subscriber, red, page, errors, dialog;

  before(async () => {
    broker = await startBroker();
    subscriber = await subscribe(broker.url);
    const button = { id: 'button', type: 'inject', z: 'tab', x: 100, y: 40, wires: [[]] };
    red = await startNodeRed({
      flows: [
        { id: 'tab', type: 'tab', label: 'Flow' },
        { id: 'reader', type: 'stronglink-reader', name: 'door', port: 'simulator' },
        {
          id: 'broker',
          type: 'mqtt-broker',
          name: 'local',
          broker: '127.0.0.1',
          port: broker.port,
          ...BROKER_DEFAULTS,
        },
        { ...button, props: [{ p: 'payload' }], payload: '{"event":"arrived"}', payloadType: 'json' },
        ...SAVED,
      ],
      settings: { editorTheme: { codeEditor: { lib: 'ace' } } },
    });
    ({ page, errors } = await openEditor(red.url));
    page.setDefaultTimeout(20_000);
    await withoutAnimations(page);
    dialog = dialogsOf(page);
  });
  after(async () => {
    await red?.stop();
    await subscriber?.close();
    await broker?.stop();
  });
  afterEach(() => errors.splice(0).should.eql([]));

  it('changes nothing when opened and closed', async () => {
    (await faultsOnReopening(page, SAVED)).should.eql([]);
  });

  it('takes a newcomer to Home Assistant, and counts on the canvas what waits', async () => {
    const id = await dialog.add('mqtt');
    (await dialog.isValid(id)).should.be.false();
    await dialog.open(id);
    await dialog.showsFields('prefix homeAssistant limit maxAge');
    await page.locator('#node-input-reader').selectOption('reader');
    await page.locator('#node-input-broker').selectOption('broker');
    await dialog.field('Prefix').fill('site/#');
    await dialog.sees('without + and #');
    await dialog.field('Prefix').fill('site');
    await dialog.field('Home Assistant').selectOption('true');
    await dialog.showsFields('prefix homeAssistant deviceId discoveryPrefix limit maxAge');
    await dialog.done();
    await page.evaluate((id) => {
      RED.nodes.addLink({ source: RED.nodes.node('button'), sourcePort: 0, target: RED.nodes.node(id) });
      RED.actions.invoke('core:deploy-flows', true);
    }, id);
    const { payload } = await subscriber.nth('homeassistant/tag/stronglink_door/config');
    payload.topic.should.equal('site/door/scanned');

    await broker.stop();
    await red.inject('button');
    await page.getByText('1 waiting, broker unreachable').waitFor();
  });
});
