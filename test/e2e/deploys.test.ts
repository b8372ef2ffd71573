// Deploys in a real Node-RED, with the reader on a pseudo-terminal.
import { readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { servePty } from '../../scripts/pty-reader';
import { SimulatedReader } from '../../src/simulator/simulated-reader';
import { encodeValueBlock } from '../../src/tags/classic';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';

const UID = '0A0B0C0D';

describe('deploys in a real Node-RED', function () {
  this.timeout(90000);
  let red, pty, simulator, chip, mark;

  const log = () => red.log().slice(mark);
  const logged = (pattern) => until(() => pattern.test(log())).catch(() => log().should.match(pattern));
  const balance = () => chip.memory.readInt32LE(64);
  const deploy = (flows, type?) => {
    mark = red.log().length;
    return red.deploy(flows, type);
  };
  const readers = async () => (await fetch(`${red.url}/stronglink/readers`)).json();
  const holdsPort = () => {
    const target = (fd) => {
      try {
        return readlinkSync(`/proc/${red.pid}/fd/${fd}`);
      } catch {
        return undefined;
      }
    };
    return readdirSync(`/proc/${red.pid}/fd`).map(target).includes(realpathSync(pty.path));
  };

  const node = (id, type, more, z = 'tab') => ({ id, type, z, x: 0, y: 0, wires: [], ...more });
  const print = (id, property, z?) =>
    node(id, 'debug', { active: true, console: true, complete: property, targetType: 'jsonata' }, z);
  const reader = (more?) => ({
    id: 'reader',
    type: 'stronglink-reader',
    port: pty.path,
    model: 'SL025',
    ...more,
  });
  const till = (id, z, more = {}) => [
    node('watch', 'stronglink-watch', { reader: id, wires: [['debit'], ['left']], ...more }, z),
    node(
      'debit',
      'stronglink-value',
      { reader: id, operation: 'decrement', block: 4, amount: 150, wires: [['paid']], ...more },
      z,
    ),
    node('caught', 'catch', { wires: [['refused']] }, z),
    print('paid', '"paid, " & payload.value', z),
    print('left', '"left " & payload.reader', z),
    print('refused', '"refused, " & error.code & " " & payload.resting', z),
  ];
  const shop = (more?) => [{ id: 'tab', type: 'tab' }, reader(), ...till('reader', 'tab', more)];

  async function tapAgain() {
    mark = red.log().length;
    simulator.remove();
    await logged(/left /);
    simulator.place(chip);
  }

  before(async () => {
    simulator = new SimulatedReader({ model: 'SL025' });
    pty = servePty(simulator);
    red = await startNodeRed();
  });
  beforeEach(async () => {
    await deploy([]);
    simulator.faults.clear();
    chip = simulator.place({ tagType: 'mifare-classic-1k', uid: UID });
    encodeValueBlock(1000, 4).copy(chip.memory, 64);
  });
  after(async () => {
    await red?.stop();
    pty?.close();
  });

  it('debits a card that lies through them only when it is tapped', async () => {
    for (const type of ['full', 'flows', 'nodes', 'reload']) {
      await deploy(shop({ name: type }), type);
      await logged(/refused, TAG_RESTING true/);
      if (type === 'flows' || type === 'nodes') log().should.not.match(/SL025 on/);
    }
    balance().should.equal(1000);
    await tapAgain();
    await logged(/paid, 850/);
  });

  it('skips the whole visit of a resting card when asked to', async () => {
    let looks = 0;
    simulator.faults.decide = ({ name }) => void (looks += Number(name === 'select'));
    await deploy(shop({ resting: 'skip', repeat: 1, hold: 0, amount: 1000, minimum: 0 }));
    await until(() => looks > 8);
    simulator.remove();
    await until(() => looks > 16);
    log().should.not.match(/paid|refused|left/);
    simulator.place(chip);
    await logged(/paid, 0/);
  });

  it('logs a change whose outcome the deploy would have swallowed', async () => {
    await deploy(shop());
    await logged(/TAG_RESTING/);
    simulator.faults.once('delay', { command: 'decrement', ms: 400 });
    simulator.faults.once('pullAfter', { command: 'decrement' });
    await tapAgain();
    await until(() => balance() === 850);
    await deploy([]);
    log().should.match(
      /\[warn\].*tag 0A0B0C0D failed with OUTCOME_UNKNOWN while the flow was being stopped.*"before":1000/,
    );
  });

  it('keeps a subflow working when the reader and key ring in its properties are edited', async () => {
    const flows = (name, key) => [
      { id: 'tab', type: 'tab' },
      reader({ name }),
      { id: 'ring', type: 'stronglink-keys', name, credentials: { keys: key } },
      { id: 'till', type: 'subflow', in: [], out: [] },
      ...till('${READER}', 'till', { keys: '${KEYS}' }),
      node('one', 'subflow:till', {
        env: [
          { name: 'READER', type: 'conf-type', value: 'reader' },
          { name: 'KEYS', type: 'conf-type', value: 'ring' },
        ],
      }),
    ];
    await deploy(flows('old', '000000000000'));
    await logged(/TAG_RESTING/);
    await deploy(flows('new', 'FFFFFFFFFFFF'), 'nodes');
    await logged(/TAG_RESTING/);
    await tapAgain();
    await logged(/left new[^]*paid, 850/);
  });

  it('holds the port only while a running node uses the reader', async function () {
    if (process.platform !== 'linux') this.skip();
    const flows = (disabled) => [{ id: 'tab', type: 'tab', disabled }, ...shop().slice(1)];
    await deploy(flows(true));
    (await readers()).should.match([{ phase: 'idle', counters: { exchanges: 0 } }]);
    holdsPort().should.be.false();
    await deploy(flows(false), 'nodes');
    await logged(/TAG_RESTING/);
    holdsPort().should.be.true();
    await deploy(flows(true), 'nodes');
    await until(() => !holdsPort());

    const answer = await fetch(`${red.url}/stronglink/readers/reader/tags`, { method: 'POST' });
    (await answer.json()).should.match({ tags: [{ uid: UID }] });
    await until(() => !holdsPort());
    log().should.not.match(/\[error\]/);
  });

  it('passes the port on when the nodes are moved to another reader', async () => {
    const flows = (id) => [{ id: 'tab', type: 'tab' }, reader(), reader({ id: 'spare' }), ...till(id, 'tab')];
    await deploy(flows('reader'));
    await logged(/TAG_RESTING/);
    await deploy(flows('spare'), 'nodes');
    await logged(/TAG_RESTING/);
    (await readers()).map(({ phase }) => phase).should.eql(['idle', 'ready']);
  });

  it('is not held up by a silent reader, whose name may be a number', async () => {
    const flows = (name) => [
      { id: 'tab', type: 'tab', env: [{ name: 'NAME', type: 'num', value: name }] },
      reader({ z: 'tab', name: '${NAME}', timeout: 6000 }),
      ...till('reader', 'tab'),
    ];
    await deploy(flows('7'));
    await logged(/TAG_RESTING/);
    simulator.faults.decide = () => ({ kind: 'dropRequest' });
    await until(() => simulator.faults.fired.dropRequest > 0);
    await deploy([]);
    log().should.not.match(/timed out/);
    simulator.faults.clear();
    await deploy(flows('8'));
    await logged(/TAG_RESTING/);
    (await readers()).should.match([{ name: '8', phase: 'ready' }]);
  });
});
