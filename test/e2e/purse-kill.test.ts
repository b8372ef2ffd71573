// One Node-RED with a till for each step of each change. Each till is held at its step, and all are killed at once.
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import {
  atTill,
  BALANCE,
  CHANGES,
  LABEL,
  MODELS,
  putPurse,
  valuesOn,
  wipe,
} from '../operations/purse/support';
import { useFolder } from '../store/support';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';

const outside = ({ memory }) => Buffer.from(memory).fill(0, BALANCE * 16, (LABEL + 1) * 16);

async function exchangesOf(model, request) {
  let count;
  await atTill(model, async ({ ask, chip, requests }) => {
    if (request.operation === 'create') wipe(chip);
    await ask(request);
    count = requests.length;
  })();
  return count;
}

function tillFor(model, request, wanted, step, number) {
  const simulator = new SimulatedReader({ model });
  const card = simulator.place({ tagType: 'mifare-classic-1k', uid: String(10_000_000 + number) });
  if (request.operation !== 'create') putPurse(card, 1000);
  const pty = servePty(simulator, { checkBaud: false });
  const name = `${model} ${request.operation} at ${step}`;
  const fields = { ...request, transactionId: number % 2 === 0 ? 'A1' : '' };
  const nodes = [
    {
      id: `reader ${name}`,
      type: 'stronglink-reader',
      port: pty.path,
      model,
      baud: simulator.state.baud,
      timeout: 10_000,
    },
    {
      id: name,
      type: 'stronglink-purse',
      z: 'tab',
      x: 0,
      y: 0,
      reader: `reader ${name}`,
      ...fields,
      wires: [['log']],
    },
  ];
  return { name, simulator, card, pty, nodes, step, wanted, untouched: outside(card), isHeld: false };
}

describe('a real Node-RED that is killed at each step of a purse change', function () {
  this.timeout(180_000);
  const path = useFolder();
  const tills = [];
  let red;

  after(async () => {
    await red?.stop();
    for (const { pty } of tills) pty.close();
  });

  async function start() {
    const common = { z: 'tab', x: 0, y: 0 };
    const flows = [
      { id: 'tab', type: 'tab' },
      { id: 'go', type: 'inject', ...common, props: [], wires: [tills.map(({ name }) => name)] },
      {
        id: 'log',
        type: 'function',
        ...common,
        outputs: 0,
        func: "node.log('result ' + JSON.stringify(msg.payload));",
      },
      ...tills.flatMap(({ nodes }) => nodes),
    ];
    red = await startNodeRed({ userDir: path(), flows });
    const readers = async () => (await fetch(`${red.url}/stronglink/readers`)).json();
    await until(async () => (await readers()).every(({ phase }) => phase === 'ready'), 'the readers', 60_000);
  }

  const results = () => [...red.log().matchAll(/result (\{.*\})\n/g)].map(([, json]) => JSON.parse(json));

  it('makes each exactly once when it is asked again', async () => {
    for (const [m, model] of MODELS.entries()) {
      // One change for each family, unless all are asked for.
      for (const [request, wanted] of process.env.STRONGLINK_EXHAUSTIVE ? CHANGES : [CHANGES[m]]) {
        const steps = await exchangesOf(model, request);
        for (let step = 0; step < steps; step++)
          tills.push(tillFor(model, request, wanted, step, tills.length));
      }
    }
    await start();
    for (const till of tills) {
      let heard = 0;
      // The card acts on the request, and Node-RED never hears of it.
      till.simulator.faults.decide = () => {
        till.isHeld = heard++ >= till.step;
        return till.isHeld ? { kind: heard - 1 === till.step ? 'dropReply' : 'dropRequest' } : undefined;
      };
    }
    await red.inject('go');
    await until(() => tills.every(({ isHeld }) => isHeld), 'every till to reach its step', 60_000);
    process.kill(red.pid, 'SIGKILL');
    await red.stop();
    results().should.eql([]);
    red.log().should.not.containEql('[error]');

    const wasMade = tills.map(
      ({ card, wanted }) => valuesOn(card)[0] === wanted && card.memory[LABEL * 16 + 10] === 1,
    );
    new Set(wasMade).size.should.equal(2);
    for (const { simulator } of tills) simulator.faults.clear();
    await start();
    await red.inject('go');
    await until(
      () => results().length === tills.length || red.log().includes('[error]'),
      'the retries',
      60_000,
    );
    red.log().should.not.containEql('[error]');
    tills.forEach(({ name, card, wanted, untouched }, at) => {
      const { balance, repeated, settled } = results().find(({ uid }) => uid === card.tag.uid);
      [name, balance, repeated, settled].should.eql([name, wanted, wasMade[at], undefined]);
      [name, valuesOn(card), outside(card)].should.eql([name, [wanted, wanted], untouched]);
    });
  });
});
