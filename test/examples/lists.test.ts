import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';
import { deployFlow, readExample, showLeaving } from './example';

describe('the examples with a tag list', function () {
  this.timeout(60_000);
  let red, flow, nodes;
  before(async () => (red = await startNodeRed()));
  after(() => red?.stop());

  /** As the sidebar asks. */
  async function post(type, route, body) {
    const { id } = nodes.find((node) => node.type === `stronglink-${type}`);
    const request = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    };
    const answer = await (await fetch(`${red.url}/stronglink/${type}s/${id}/${route}`, request)).json();
    answer.should.not.have.property('error');
  }

  async function deploy(name, port = 'simulator') {
    nodes = readExample(name);
    const hasten = (node) => (node.type === 'trigger' ? { ...node, units: 'ms' } : showLeaving(node));
    flow = await deployFlow(red, nodes, { edit: hasten, port });
    await until(() => flow.log().includes(` on ${port}`));
  }

  async function tap(debug) {
    const left = flow.shown('left').length;
    await post('reader', 'simulator', { tagType: 'mifare-classic-1k', uid: '12345678' });
    const shown = await flow.next(debug);
    await post('reader', 'simulator', { operation: 'remove' });
    await until(() => flow.shown('left').length > left);
    flow.log().should.not.containEql('[error]');
    return shown;
  }

  it('door starts closed, refuses a stranger, and opens once the tag has a name', async () => {
    await deploy('door');
    (await flow.next('Door')).should.equal('closed');
    (await tap('Refused')).should.have.properties({ uid: '12345678', reason: 'unknown' });
    flow.shown('Door').should.eql(['closed']);
    await post('list', 'set', { uid: '12345678', name: 'Guest' });
    [await tap('Door'), await flow.next('Door')].should.eql(['open', 'closed']);
  });

  it('door stays shut for a tag that lay there at the start, and shows green, or red with a beep', async () => {
    const simulator = new SimulatedReader({ model: 'SL500L' });
    const pty = servePty(simulator);
    try {
      await deploy('door');
      for (const uid of ['12345678', '12345679']) await post('list', 'set', { uid });
      simulator.place({ tagType: 'mifare-classic-1k', uid: '12345678' });
      let looks = 0;
      simulator.onRequest = ({ name }) => void (name === 'request' && looks++);
      await deploy('door', pty.path);
      await until(() => looks > 10);
      flow.shown('Door').should.not.containEql('open');
      simulator.remove();
      simulator.place({ tagType: 'mifare-classic-1k', uid: '0BADCAFE' });
      await until(() => simulator.state.led === 'red' && simulator.state.beeps.length > 0);
      simulator.remove();
      simulator.place({ tagType: 'mifare-classic-1k', uid: '12345679' });
      await until(() => simulator.state.led === 'green');
      simulator.state.beeps.should.eql([200]);
    } finally {
      await red.deploy([]);
      pty.close();
    }
  });

  it('music box learns a tag, and plays its playlist', async () => {
    await deploy('music-box');
    await flow.press('Teach a tag');
    (await tap('Learned')).name.should.equal('Bedtime');
    (await tap('Player')).should.equal('lullabies.m3u');
  });
});
