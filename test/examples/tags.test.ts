import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import savedFlow from '../fixtures/flow-1.0.0.json';
import { startNodeRed } from '../support/node-red';
import { deployFlow, readExample, showLeaving } from './example';

describe('the examples that have no guide, in real Node-RED', function () {
  this.timeout(60000);
  let red, flow;

  before(async () => (red = await startNodeRed()));
  after(() => red?.stop());

  afterEach(() => red.deploy([]));

  async function deploy(name, options) {
    flow = await deployFlow(red, readExample(name), { edit: showLeaving, ...options });
  }

  function hadNoError() {
    flow.shown('Error').should.eql([]);
    flow.log().should.not.containEql('[error]');
  }

  it('the asset label example shows the name that it wrote', async () => {
    await deploy('asset-label');
    (await flow.press('Place a label', 'Asset')).records.should.eql([]);
    await flow.press('Name it', 'Written');
    await flow.press('Name it', 'Written');
    await flow.takeAway('Remove the label');
    (await flow.press('Place a label', 'Asset')).records[0].data.should.equal('Pump 7, hall B');
    hadNoError();
  });

  it('the counter example counts the visits of a card that was started', async () => {
    await deploy('visit-counter');
    (await flow.press('Place a card', 'Refused')).should.containEql('not a value block');
    (await flow.press('Start at 0', 'Visits')).should.equal(0);
    await flow.takeAway('Remove the card');
    (await flow.press('Place a card', 'Visits')).should.equal(1);
  });

  it('the music box learns a tag, and plays its playlist', async () => {
    await deploy('music-box');
    await flow.press('Teach a tag');
    (await flow.tap('Learned')).name.should.equal('Bedtime');
    (await flow.tap('Player')).should.equal('lullabies.m3u');
    hadNoError();
  });

  it('the backup example saves a card to a file and undoes a change', async () => {
    await deploy('backup-and-restore');
    await flow.press('Place a card');
    const file = await flow.press('Back up', 'Saved');
    JSON.parse(readFileSync(join(red.userDir, file), 'utf8')).Card.UID.should.equal('12345678');
    (await flow.press('Scribble on block 4', 'Block 4')).data.should.startWith('7363726962626C65');
    await flow.press('Restore', 'Restored');
    (await flow.press('Show block 4', 'Block 4')).data.should.equal('00'.repeat(16));
    hadNoError();
  });

  it('the info example describes the reader, locks a block and sends commands', async () => {
    await deploy('info-lock-and-commands');
    await flow.press('Place a label');
    (await flow.press('Which reader?', 'Answer')).should.match({ model: 'SL500F', name: 'lab' });
    (await flow.press('Which tags?', 'Answer')).tags.map(({ uid }) => uid).should.eql(['E004010012345678']);
    await flow.press('Lock block 2', 'Locked');
    (await flow.press('Which are locked?', 'Answer')).locked.should.eql([false, false, true, false]);
    (await flow.press('By name', 'Reply')).model.should.containEql('SL500F');
    (await flow.press('By code', 'Reply')).should.match({ status: 0, data: /^[0-9A-F]{4}$/ });
    (await flow.press('Several in a row', 'Reply')).should.match([{}, { deviceId: /^[0-9A-F]{4}$/ }]);
    hadNoError();
  });

  it('a flow saved by version 1.0.0 still does what it did', async () => {
    const card = { uid: '12345678' };
    const label = { uid: 'E004010012345678' };
    const hello = [{ recordType: 'text', data: 'Hello', lang: 'en' }];
    const withKeys = (node) =>
      node.type === 'stronglink-keys' ? { ...node, credentials: { keys: 'FFFFFFFFFFFF' } } : node;
    flow = await deployFlow(red, savedFlow, { edit: withKeys });
    await flow.press('start');
    for (const result of [
      { ...card, type: 'mifare-classic-mini' },
      { ...card, block: 6, count: 2 },
      { ...card, block: 6, count: 2, data: 'Seventeen letters' },
      { ...card, block: 4, value: 100 },
      { ...card, block: 4, value: 70 },
      { ...card, block: 4, to: 5, value: 70 },
      /^12345678.{24}\nC0FFEE0{26}\n/,
      { ...card, written: (blocks) => blocks.should.have.length(14) },
      { ...card, target: 'key', access: 'factory' },
      card,
      { ...label, type: 'icode-sli' },
      { ...label, records: (records) => records.should.eql([]) },
      { ...label, records: hello },
      { ...label, target: 'block', block: 20, count: 2, locked: true },
      { ...label, block: 19, locked: [false, true, true, false] },
      { led: 'green', duration: 500, beep: 50, antenna: true },
      (reply) => reply.should.eql({}),
      { status: 0, data: '' },
      { led: 'on', pins: { PA3: false }, reset: true },
    ]) {
      (await flow.next('result')).should.match(result);
    }
    (await flow.next('seen')).should.match({
      topic: 'site/all_fields/E004010012345678/arrived',
      payload: { ...label, id: 'E0-04-01-00-12-34-56-78', reader: 'all/fields', records: Array.isArray },
    });
    hadNoError();
  });
});
