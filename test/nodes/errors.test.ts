import { helper, unloadFlow } from '../support/flow';
import { until } from '../support/rig';
import { bench, BLOCK, CLASSIC, complaints, ICODE } from './bench';

const NODES = { info: {}, read: {}, write: {}, lock: {}, value: {}, signal: {}, command: {}, simulator: {} };
const MISSING_PORT = '/dev/stronglink-test-missing';

describe('errors and statuses', () => {
  afterEach(unloadFlow);

  it('gives a Catch node the code and cause of each refusal, and a Status node the code', async () => {
    const { ask, fails, simulator, statusOf } = await bench(NODES, { reader: { model: 'SL500L' } });
    const debit = { operation: 'decrement', block: 5, amount: 3 };
    await ask('value', { operation: 'init', block: 5, amount: 2 });
    const fault = (kind, options) => () => simulator.faults.once(kind, options);
    const cases = [
      ['BAD_INPUT', 'read', 64, { blockCount: 64 }],
      ['NEEDS_CONFIRM', 'lock', 4, {}],
      ['UNSUPPORTED', 'signal', { reset: true }, {}],
      ['WRONG_TAG', 'info', { uid: '01020304' }, { wanted: '01020304', found: [CLASSIC.uid] }],
      ['AUTH_FAILED', 'read', { block: 9, key: '010203040506' }, { sector: 2, block: 9, status: 0x16 }],
      [
        'READ_FAILED',
        'read',
        4,
        { block: 4, status: 0x17 },
        fault('missTag', { command: 'readBlock', times: 4 }),
      ],
      [
        'WRITE_FAILED',
        'write',
        { block: 8, data: BLOCK + BLOCK },
        { block: 9, written: [8] },
        fault('ignoreWrite', { skip: 1 }),
      ],
      ['COMMAND_FAILED', 'command', { command: 'readBlock', block: 60 }, { status: 0x17 }],
      ['BAD_DATA', 'value', { block: 4 }, { block: 4 }],
      ['NO_SPACE', 'write', { block: 62, data: BLOCK.repeat(3) }, { blockCount: 64 }],
      ['OUT_OF_RANGE', 'value', { ...debit, minimum: 0 }, { block: 5, before: 2, amount: 3 }],
      [
        'OUTCOME_UNKNOWN',
        'value',
        debit,
        { block: 5, before: 2, amount: 3, uid: '0A0B0C0D' },
        fault('pullAfter', { command: 'decrement' }),
      ],
      ['NO_TAG', 'read', 4, {}],
      [
        'LOCK_FAILED',
        'lock',
        { block: 4, confirm: true },
        { block: 4 },
        () => simulator.place({ tagType: 'ntag213' }) && fault('ignoreWrite')(),
      ],
    ];
    for (const [code, id, payload, cause, prepare] of cases) {
      prepare?.();
      const error = await fails(code, id, payload);
      error.should.have.properties({ code, cause });
      error.source.id.should.equal(id);
      await until(() => statusOf(id)?.code === code);
      statusOf(id).should.match({ fill: 'red', text: `stronglink.error.${code}` });
    }
    complaints().should.eql([]);
  });

  it('reports silence as TIMEOUT', async () => {
    const { ask, fails, simulator } = await bench(NODES, {
      reader: { model: 'SL015B', timeout: 20 },
      tag: ICODE,
    });
    await ask('read', 4);
    simulator.faults.silent = true;
    (await fails('TIMEOUT', 'read', 4)).cause.should.eql({ port: 'simulator' });
  });

  it('follows a lost link in every status, fails at once meanwhile, and recovers', async () => {
    const { ask, fails, simulator, statusOf } = await bench(NODES);
    const allAre = (state) => until(() => Object.keys(NODES).every((id) => statusOf(id)?.state === state));
    await ask('read', 4);
    await until(() => statusOf('read')?.text === CLASSIC.uid);
    simulator.faults.unplug();
    await allAre('disconnected');
    statusOf('write').should.match({ fill: 'red', shape: 'ring', code: 'DISCONNECTED', reason: /simulator/ });
    await fails('DISCONNECTED', 'read', { block: 4, wait: 60000 });
    await fails('DISCONNECTED', 'info', { operation: 'inventory' });
    simulator.faults.replug();
    await allAre('connected');
    (await ask('read', 4)).block.should.equal(4);
  });

  it('refuses the message after the thousandth that waits', async () => {
    const { ask, fails } = await bench(NODES, { reader: { model: 'SL025', pollInterval: 60000 }, tag: null });
    await ask('signal', 'on');
    const node = helper.getNode('read');
    for (let n = 0; n < 1000; n++) node.receive({ payload: { block: 4, wait: 60000 } });
    (await fails('BUSY', 'read', { block: 4, wait: 1 })).message.should.match(/1000 messages.*"door"/);
    (await ask('signal', 'off')).should.eql({ led: 'off' });
  });

  it('shows the progress of a long operation', async () => {
    const { ask, simulator, statuses } = await bench(NODES);
    simulator.faults.once('delay', { command: 'readBlock', ms: 110 });
    await ask('read', { block: 4, count: 3 });
    await until(() => statuses.some(({ text, fill }) => text === '1/3' && fill === 'blue'));
  });

  it('names a port that is missing, and logs it once', async () => {
    const { fails, reader } = await bench(NODES, { reader: { port: MISSING_PORT, name: '' } });
    for (const id of ['read', 'signal'])
      (await fails('DISCONNECTED', id, { block: 4, led: 'on' })).message.should.containEql(MISSING_PORT);
    reader.name.should.equal('stronglink-test-missing');
    await fails('UNSUPPORTED', 'simulator', {});
    complaints().should.have.length(1);
    complaints()[0].should.containEql(MISSING_PORT);
  });

  it('explains wrong settings of the reader, without stopping the flow', async () => {
    const { fails } = await bench({ ...NODES, watch: {} }, { reader: { baud: 1234 } });
    (await fails('BAD_INPUT', 'read', 4)).message.should.match(/baud must be one of.*reader's settings/);
    complaints().should.have.length(1);
  });
});
