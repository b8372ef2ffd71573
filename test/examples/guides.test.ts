// The steps of docs/guides/, on the examples that they import. The MQTT guide's are in mqtt.test.ts.
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { changing, deployFlow, postTo, readExample } from './example';

const CARD = { tagType: 'mifare-classic-1k' };

describe('the guides, in real Node-RED', function () {
  this.timeout(60_000);
  let red, flow, pty;
  before(async () => (red = await startNodeRed()));
  after(() => red?.stop());

  afterEach(async () => {
    await red.deploy([]);
    pty?.close();
    pty = undefined;
  });

  /** The next deploy uses it, through serialport. */
  function plugIn(model) {
    const simulator = new SimulatedReader({ model });
    pty = servePty(simulator);
    return simulator;
  }

  async function deploy(name, changes = {}, added = []) {
    const example = readExample(name);
    const idOf = (type) => example.find((node) => node.type === type).id;
    const more = added.map((node) => ({ z: idOf('tab'), reader: idOf('stronglink-reader'), ...node }));
    const port = pty?.path ?? 'simulator';
    const edit = (node) => (node.id === 'witness' ? node : changing(changes)(node));
    flow = await deployFlow(red, [...example, ...more], { edit, port });
    await until(() => flow.log().includes(` on ${port}`));
  }

  const working = (name) => readExample(name).filter(({ z, type }) => z && type !== 'comment');

  describe('first tag', () => {
    it('detects a reader on a serial port, and shows the tag that is tapped', async () => {
      const simulator = plugIn('SL500L');
      (await postTo(red, 'detect', { port: pty.path })).model.should.equal('SL500L');
      await deploy('first-tag');
      simulator.place(CARD);
      (await flow.next('Tag')).should.match({ uid: '12345678', type: 'mifare-classic-1k', event: 'arrived' });
    });
  });

  describe('a door', () => {
    const quickly = { 'Open for 3 s': { units: 'ms' } };

    it('has eight nodes, and warns on the canvas that a UID can be copied', () => {
      working('door').should.have.length(8);
      working('door').should.matchAny(({ name }) => name.should.containEql('UID can be copied'));
    });

    it('starts closed, refuses a stranger, opens once the tag has a name, and obeys its entry', async () => {
      await deploy('door', quickly);
      (await flow.next('Door')).should.equal('closed');
      (await flow.tap('Refused')).should.have.properties({ uid: '12345678', reason: 'unknown' });
      flow.shown('Door').should.eql(['closed']);
      await flow.post('list', 'set', { uid: '12345678', name: 'Guest' });
      [await flow.tap('Door'), await flow.next('Door')].should.eql(['open', 'closed']);
      await flow.post('list', 'set', { uid: '12345678', enabled: false });
      (await flow.tap('Refused')).should.have.properties({ name: 'Guest', reason: 'disabled' });
      flow.log().should.not.containEql('[error]');
    });

    it('keeps its list, stays shut for a tag that lay there, and drives a relay, LED and buzzer', async () => {
      await deploy('door');
      for (const uid of ['0A0B0C0D', '12345679']) await flow.post('list', 'set', { uid });
      const simulator = plugIn('SL500L');
      simulator.place({ ...CARD, uid: '0A0B0C0D' });
      const relay = {
        'Open for 3 s': { units: 'ms', op1: '1', op1type: 'num', op2: '0', op2type: 'num' },
        'Closed at the start': { payload: '0', payloadType: 'num' },
      };
      // The door's watch says nothing of a resting tag. Once a second one has seen it leave, any tag is a tap.
      await deploy('door', relay, [
        { id: 'witness', type: 'stronglink-watch', wires: [['seen'], ['seen']] },
        { id: 'seen', type: 'debug', name: 'Witness', complete: 'payload' },
      ]);
      (await flow.next('Door')).should.equal(0);
      (await flow.next('Witness')).resting.should.be.true();
      simulator.remove();
      (await flow.next('Witness')).event.should.equal('left');
      simulator.place({ ...CARD, uid: '0BADCAFE' });
      await until(() => simulator.state.led === 'red' && simulator.state.beeps.length > 0);
      flow.shown('Door').should.eql([0]);
      simulator.remove();
      simulator.place({ ...CARD, uid: '12345679' });
      await until(() => simulator.state.led === 'green');
      [await flow.next('Door'), await flow.next('Door')].should.eql([1, 0]);
      simulator.state.beeps.should.eql([200]);
    });
  });

  describe('a till', () => {
    const withoutBalance = { 'A card arrives': { d: true } };
    const balanceAfter = async (button) => (await flow.press(button, 'Result')).balance;

    it('has ten nodes, and two more for the simulator', () => {
      working('prepaid-purse').should.have.length(12);
    });

    it('issues a card, takes payments until it is short, tops it up, and keeps a journal', async () => {
      await deploy('prepaid-purse');
      (await flow.press('Place a card', 'Refused')).should.containEql('no purse');
      (await balanceAfter('Issue with 100')).should.equal(100);
      for (const balance of [70, 40, 10]) (await balanceAfter('Pay 30')).should.equal(balance);
      (await flow.press('Pay 30', 'Refused')).should.containEql('below the minimum');
      (await balanceAfter('Top up 50')).should.equal(60);
      const { csv } = await (await fetch(`${red.url}/stronglink/purse/journal`)).json();
      csv.match(/create|debit|credit/g).should.eql(['create', 'debit', 'debit', 'debit', 'credit']);
    });

    it('charges once for a card that is torn away and tapped again', async () => {
      const simulator = plugIn('SL500L');
      await deploy('prepaid-purse', withoutBalance);
      const card = simulator.place(CARD);
      await flow.press('Issue with 100', 'Result');
      for (const [fault, balance, repeated] of [
        ['tear', 70, false],
        ['pullAfter', 40, true],
      ]) {
        simulator.faults.once(fault, { command: 'decrement' });
        (await flow.press('Pay 30', 'Refused')).should.containEql('Tap again');
        simulator.place(card);
        (await flow.press('Pay 30', 'Result')).should.match({ balance, repeated });
      }
    });

    it('charges an order once, and a fixed price at each tap but not at a deploy', async () => {
      const simulator = plugIn('SL500L');
      const order = { payload: '{"amount": 30, "id": "A17"}', payloadType: 'json' };
      await deploy('prepaid-purse', { ...withoutBalance, 'Pay 30': order });
      const card = simulator.place(CARD);
      await flow.press('Issue with 100', 'Result');
      [await balanceAfter('Pay 30'), await balanceAfter('Pay 30')].should.eql([70, 70]);

      await deploy('prepaid-purse', { 'Show the balance': { operation: 'debit', amount: '25' } });
      (await flow.next('Refused')).should.containEql('Lift the card');
      simulator.remove();
      await flow.next('left');
      simulator.place(card);
      (await flow.next('Result')).balance.should.equal(45);
    });

    it('takes keys of its own, with which the factory key no longer pays', async () => {
      const keys = { KEY_A: '1A2B3C4D5E6F', KEY_B: '6F5E4D3C2B1A' };
      const ring = (id) => ({ id, type: 'stronglink-keys', z: '', credentials: { keys: keys[id] } });
      const props = ['A', 'B'].map((key) => ({ p: `payload.key${key}`, v: `KEY_${key}`, vt: 'env' }));
      const change = { target: 'key', block: '4', access: 'purse', confirm: true };
      plugIn('SL500L').place(CARD);
      await deploy(
        'prepaid-purse',
        {
          ...withoutBalance,
          tab: { env: Object.keys(keys).map((name) => ({ name, type: 'cred' })), credentials: keys },
          Till: { keys: 'KEY_A' },
          Desk: { keys: 'KEY_B' },
        },
        [
          ...Object.keys(keys).map(ring),
          { id: 'protect', type: 'inject', name: 'Protect', props, wires: [['write']] },
          { id: 'write', type: 'stronglink-write', ...change, wires: [['done']] },
          { id: 'done', type: 'debug', name: 'Protected', complete: 'payload' },
        ],
      );
      (await flow.press('Protect', 'Protected')).access.should.equal('purse');
      (await balanceAfter('Issue with 100')).should.equal(100);
      [await balanceAfter('Pay 30'), await balanceAfter('Top up 50')].should.eql([70, 120]);

      await deploy('prepaid-purse', withoutBalance);
      (await flow.press('Pay 30', 'Refused')).should.containEql('No key opens sector 1');
    });
  });

  describe('stickers', () => {
    it('writes a link to the next sticker, which can then be locked', async () => {
      const records = [{ recordType: 'url', data: 'https://nodered.org/' }];
      await deploy('write-url', {}, [
        { id: 'button', type: 'inject', name: 'Lock', props: [], wires: [['lock']] },
        { id: 'lock', type: 'stronglink-lock', block: '3', count: '37', confirm: true, wires: [['done']] },
        { id: 'done', type: 'debug', name: 'Locked', complete: 'payload' },
      ]);
      await flow.press('Write the URL');
      (await flow.press('Place a sticker', 'Written')).should.have.properties({ records, capacity: 137 });
      await flow.next('Records');
      await flow.press('Lock', 'Locked');
      await flow.takeAway('Remove the sticker');
      (await flow.press('Place a sticker', 'Records')).records.should.eql(records);
      flow.shown('Error').should.eql([]);
      (await flow.press('Write the URL', 'Error')).code.should.equal('WRITE_FAILED');
    });
  });
});
