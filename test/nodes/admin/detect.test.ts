import { realpathSync } from 'node:fs';
import { servePty } from '../../../scripts/pty-reader';
import { SimulatedReader } from '../../../src/simulator/simulated-reader';
import { loadFlow, unloadFlow } from '../../support/flow';
import { until } from '../../support/rig';
import { post } from './support';

const USER = { id: 'info', type: 'stronglink-info' };

describe('Detect', () => {
  let pty;
  afterEach(async () => {
    await unloadFlow();
    pty?.close();
    pty = undefined;
  });

  function plugIn(model) {
    const simulator = new SimulatedReader({ model });
    simulator.place({ uid: 'E004010000000001' });
    pty = servePty(simulator);
    return simulator;
  }

  it('finds a reader before any deploy, and frees its port, however often it is pressed', async () => {
    const simulator = plugIn('SL500D');
    await loadFlow({}, []);
    const press = () => post('detect', { port: pty.path, model: 'SL500D', timeout: 2000, baud: '' });
    for (const found of await Promise.all([press(), press()]))
      found.should.containDeep({ model: 'SL500D', baud: 115200, tags: [{ uid: 'E004010000000001' }] });
    await until(() => simulator.state.baud === 19200);
  });

  it('asks the deployed reader that holds the port, under any of its names', async () => {
    plugIn('CM015M');
    const { reader } = await loadFlow({ port: pty.path, model: 'CM015M', timeout: 2000 }, [USER]);
    await until(() => reader.state.phase === 'ready');
    const found = await post('detect', { port: realpathSync(pty.path), id: 'another' });
    found.should.containDeep({ model: 'CM015M', tags: [{ uid: 'E004010000000001' }] });
    reader.state.phase.should.equal('ready');
    reader.counters.connections.should.equal(1);
  });

  it('says that edited settings need a deploy while the old ones hold the port', async () => {
    plugIn('CM015M');
    await loadFlow({ port: pty.path, model: 'SL013', timeout: 10 }, [USER]);
    const { error } = await post('detect', { port: pty.path, id: 'reader' });
    error.code.should.equal('TIMEOUT');
    error.message.should.match(/No SL013 answers.*"door" holds the port.*deploy/);
    (await post('detect', { port: pty.path, model: 'SL013' })).error.message.should.not.match(/deploy/);
  });

  it("sees the tags of the dialog's own simulator, until its model is edited", async () => {
    const { simulator } = await loadFlow({}, []);
    simulator.place({ uid: '0A0B0C0D' });
    (await post('detect', { port: 'simulator', id: 'reader' })).tags.should.containDeep([
      { uid: '0A0B0C0D' },
    ]);
    const edited = await post('detect', { port: 'simulator', id: 'reader', model: 'SL013' });
    edited.should.eql({ model: 'SL013', baud: 19200, tags: [] });
  });

  it('says why not', async () => {
    plugIn('SL500D');
    pty.unplug();
    await loadFlow({}, []);
    (await post('detect', { port: pty.path })).error.should.match({
      code: 'DISCONNECTED',
      message: /not exist/,
    });
    (await post('detect', [])).error.should.match({ code: 'BAD_INPUT', message: /no port/ });
    (await post('detect', { port: 'simulator', baud: 7 })).error.message.should.match(/baud/);
  });
});
