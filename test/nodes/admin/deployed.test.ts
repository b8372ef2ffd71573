import stronglink from '../../../nodes/stronglink';
import { helper, loadFlow, unloadFlow } from '../../support/flow';
import { until } from '../../support/rig';
import { get, post } from './support';

describe('the routes that list', () => {
  afterEach(unloadFlow);

  it('offer the simulator as the last port', async () => {
    await loadFlow({}, []);
    (await get('ports')).at(-1).should.eql({ path: 'simulator' });
  });

  it('describe each reader, without touching its port', async () => {
    const { reader, simulator } = await loadFlow({ model: 'SL013' }, [
      { id: 'broken', type: 'stronglink-reader', z: undefined, wires: undefined, port: '' },
    ]);
    (await get('readers'))[0].phase.should.equal('idle');
    reader.use();
    await until(() => reader.state.phase === 'ready');
    const { exchanges } = reader.counters;
    const [door, broken] = await get('readers');
    door.should.match({
      id: 'reader',
      name: 'door',
      port: 'simulator',
      phase: 'ready',
      model: 'SL013',
      baud: 19200,
    });
    broken.should.match({ id: 'broken', phase: 'misconfigured', problem: { message: /no port/ } });
    reader.counters.exchanges.should.equal(exchanges);
    (await post('readers/broken/tags')).error.message.should.match(/no port/);

    simulator.faults.unplug();
    await until(() => reader.state.phase === 'down');
    (await get('readers'))[0].should.match({ phase: 'down', problem: { code: 'DISCONNECTED' } });
  });

  it('find a reader inside a subflow', async () => {
    await helper.load(stronglink, [
      { id: 'tab', type: 'tab' },
      { id: 'gate', type: 'subflow', in: [], out: [] },
      { id: 'inner', type: 'stronglink-reader', z: 'gate', name: 'gate', port: 'simulator' },
      { id: 'one', type: 'subflow:gate', z: 'tab', x: 0, y: 0, wires: [] },
    ]);
    const readers = await get('readers');
    readers.map(({ name }) => name).should.eql(['gate']);
    (await post(`readers/${readers[0].id}/tags`)).should.eql({ tags: [] });
  });
});
