import { readdirSync } from 'node:fs';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { encodeValueBlock } from '../../src/tags/classic';
import { helper, loadFlow, unloadFlow } from '../support/flow';
import { until } from '../support/rig';

const DEPLOYS = process.env.STRONGLINK_EXHAUSTIVE ? 100 : 16;
const PURSE = 1_000_000;

function resources() {
  const timers = process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;
  return { descriptors: readdirSync('/dev/fd').length, timers };
}

describe('deploys on a real port', () => {
  let pty;
  afterEach(async () => {
    await unloadFlow();
    pty.close();
  });

  for (const kind of ['full', 'flows', 'nodes']) {
    it(`survives ${DEPLOYS} of kind ${kind}: while opening, in mid-command and at rest`, async function () {
      this.timeout(120000);
      const simulator = new SimulatedReader({ model: 'SL025' });
      const chip = simulator.place({ tagType: 'mifare-classic-1k' });
      encodeValueBlock(PURSE, 4).copy(chip.memory, 64);
      pty = servePty(simulator);
      const settings = { port: pty.path, model: 'SL025', pollInterval: 5, timeout: 5000 };
      const flowFor = (n) => [
        { id: 'tab', type: 'tab' },
        // Every third deploy leaves the reader as it is, and restarts only its users.
        { id: 'reader', type: 'stronglink-reader', name: `door ${n - (n % 3 === 2)}`, ...settings },
        { id: 'sink', type: 'helper', z: 'tab' },
        {
          id: 'watch',
          type: 'stronglink-watch',
          z: 'tab',
          reader: 'reader',
          name: `${n}`,
          wires: [['sink'], ['sink']],
        },
        {
          id: 'debit',
          type: 'stronglink-value',
          z: 'tab',
          reader: 'reader',
          name: `${n}`,
          operation: 'decrement',
          block: 4,
          amount: 1,
          wires: [[]],
        },
      ];
      const heard = [];
      simulator.onRequest = ({ name }) => heard.push(name);
      const debits = () => heard.filter((name) => name === 'decrement').length;
      const isReady = () => helper.getNode('reader').reader.state.phase === 'ready';
      await loadFlow(settings, []);
      await helper.setFlows(flowFor(0), 'full');
      await until(isReady);
      const before = resources();

      const outcomes = [];
      let sent = 0;
      for (let n = 1; n <= DEPLOYS; n++) {
        await helper.setFlows(flowFor(n), kind);
        if (n % 4 === 1) continue;
        const debit = helper.getNode('debit');
        const earlier = debits();
        debit._complete = (_msg, error) => outcomes.push(error?.code ?? 'success');
        if (n % 4 !== 0) await until(isReady);
        simulator.faults.once('delay', { command: 'decrement', ms: 10 });
        for (let more = 0; more < 3; more++) debit.receive({ _msgid: `${sent++}` });
        await (n % 4 === 2 ? until(() => debits() > earlier) : new Promise(setImmediate));
      }

      await helper.setFlows(flowFor(DEPLOYS + 2), kind);
      const events = [];
      helper.getNode('sink').on('input', ({ payload }) => events.push(payload.event));
      await until(() => events.length > 0);
      simulator.remove();
      await until(() => events.includes('left'));
      events.should.eql(['arrived', 'left']);

      outcomes.length.should.equal(sent);
      [...new Set(outcomes)].sort().should.eql(['DISCONNECTED', 'success']);
      chip.memory.readInt32LE(64).should.equal(PURSE - outcomes.filter((code) => code === 'success').length);
      helper
        .log()
        .args.filter(([{ level, type }]) => level <= 20 && type === 'stronglink-reader')
        .should.eql([]);
      helper.getNode('reader').reader.events.listenerCount('state').should.be.below(6);
      await until(
        () => resources().descriptors <= before.descriptors && resources().timers <= before.timers + 1,
        'nothing to be left over',
      );
    });
  }
});
