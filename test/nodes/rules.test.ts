// The rules that all action nodes share, each tried on every node that it applies to.
import functionNode from '@node-red/nodes/core/function/10-function.js';
import { helper, unloadFlow } from '../support/flow';
import { hex } from '../support/pairs';
import { until } from '../support/rig';
import { bench, BLOCK, CLASSIC, ICODE } from './bench';

const block = (each) => ({ block: each });
const HUGE = ['A'.repeat(1e8), Buffer.alloc(1e8), 1e12];

/** `field` is set to each of `values`, and `shows` says what the result then holds. */
const NODES = [
  { id: 'info', tag: ICODE, rest: { operation: 'security' }, field: 'block', values: [4, 5], shows: block },
  { id: 'read', tag: CLASSIC, rest: {}, field: 'block', isMain: true, values: [4, 5], shows: block },
  {
    id: 'write',
    tag: CLASSIC,
    rest: { block: 4 },
    field: 'data',
    isMain: true,
    values: [BLOCK, 'AB'.repeat(16)],
    shows: (data) => ({ data }),
  },
  {
    id: 'lock',
    tag: ICODE,
    rest: { confirm: true },
    field: 'block',
    isMain: true,
    values: [4, 5],
    shows: block,
  },
  {
    id: 'value',
    tag: CLASSIC,
    rest: { operation: 'init', block: 4 },
    field: 'amount',
    isMain: true,
    values: [0, 7],
    shows: (value) => ({ value }),
  },
  { id: 'signal', rest: {}, field: 'led', isMain: true, values: ['red', 'green'], shows: (led) => ({ led }) },
  {
    id: 'command',
    rest: {},
    field: 'command',
    values: ['getModel', 'getDeviceId'],
    shows: (name) => (name === 'getModel' ? { model: /SL500/ } : { deviceId: '1112' }),
  },
  { id: 'simulator', rest: {}, field: 'tagType', values: ['ntag213', 'tag-it'], shows: (type) => ({ type }) },
];

describe('the rules of the action nodes', () => {
  afterEach(unloadFlow);

  for (const { id, tag, rest, field, isMain, values, shows } of NODES) {
    const type = `stronglink-${id}`;
    const [first, second] = values;
    const complete = { ...rest, [field]: first };

    describe(type, () => {
      it('takes a field from the editor, else from the payload', async () => {
        const nodes = {
          bare: { type },
          empty: { type, ...rest, [field]: '' },
          set: { type, ...complete },
          typed: { type, ...rest, [field]: String(first) },
        };
        const { ask, fails } = await bench(nodes, { tag });
        (await ask('bare', complete)).should.match(shows(first));
        (await ask('empty', { [field]: second })).should.match(shows(second));
        (await ask('typed', {})).should.match(shows(first));
        for (const payload of [
          { [field]: second },
          second,
          Date.now(),
          '',
          undefined,
          null,
          Buffer.of(1),
          [1],
        ])
          (await ask('set', payload)).should.match(shows(first));
        if (isMain) (await ask('empty', second)).should.match(shows(second));
        else if (id !== 'simulator') await fails('BAD_INPUT', 'empty', second);
      });

      it('looks a field up in the message, a context, the environment or an expression', async () => {
        const sources = {
          msg: 'wanted.it',
          flow: 'wanted',
          global: 'wanted',
          env: 'STRONGLINK_WANTED',
          jsonata: '$.wanted.it',
        };
        const nodes = Object.fromEntries(
          Object.entries(sources).map(([source, name]) => [
            source,
            { type, ...rest, [field]: name, [`${field}Type`]: source },
          ]),
        );
        process.env.STRONGLINK_WANTED = String(first);
        try {
          const { ask, fails } = await bench(
            { ...nodes, broken: { ...nodes.jsonata, [field]: '1 +' } },
            { tag },
          );
          helper.getNode('flow').context().flow.set('wanted', first);
          helper.getNode('global').context().global.set('wanted', first);
          for (const source of Object.keys(sources))
            (await ask(source, { [field]: second }, { wanted: { it: first } })).should.match(shows(first));
          (await fails('BAD_INPUT', 'msg', { [field]: second })).message.should.match(/msg\.wanted\.it/);
          (await fails('BAD_INPUT', 'broken', {})).message.should.match(/an expression/);
        } finally {
          delete process.env.STRONGLINK_WANTED;
        }
      });

      it('passes the message on with its properties, and a plain result', async () => {
        const nodes = {
          [id]: {},
          make: {
            type: 'function',
            func: `msg.payload = ${JSON.stringify(complete)}; return msg;`,
            wires: [[id]],
          },
        };
        const { send, received, caught } = await bench(nodes, { tag, extraTypes: [functionNode] });
        const [req, res] = [{ socket: () => 1 }, { end: () => 2 }];
        const msg = await send('make', 0, { topic: 'kept', req, res });
        msg.payload.should.match(shows(first));
        msg.payload.should.eql(JSON.parse(JSON.stringify(msg.payload)));
        msg.topic.should.equal('kept');
        msg.req.should.equal(req);
        msg.res.should.equal(res);
        if (tag) msg.tag.should.have.properties({ uid: tag.uid, type: tag.tagType });
        [received.length, caught.length].should.eql([1, 0]);
      });

      it('refuses a huge field, and a node without a reader', async () => {
        const { fails, statusOf } = await bench({ [id]: rest, orphan: { type, reader: '' } }, { tag });
        for (const huge of HUGE) {
          const { message } = await fails('BAD_INPUT', id, { [field]: huge });
          message.length.should.be.below(2000);
        }
        (await fails('BAD_INPUT', 'orphan', complete)).message.should.match(/no reader/);
        helper
          .getNode('orphan')
          .status.args.map(([{ text }]) => text)
          .should.containEql('stronglink.status.misconfigured');
        await until(() => statusOf(id)?.code === 'BAD_INPUT');
      });

      if (!tag) return;

      it('acts on the right tag only, and waits for it', async () => {
        const { ask, fails, simulator, chip } = await bench({ [id]: complete, signal: {} }, { tag });
        const other = { uid: '01020304' };
        const untouched = JSON.stringify([chip.memory, chip.locked]);
        (await fails('WRONG_TAG', id, other)).cause.should.eql({ wanted: other.uid, found: [tag.uid] });
        await fails('WRONG_TAG', id, {}, { tag: other });
        await fails('BAD_INPUT', id, {}, { tag: { uid: 'nonsense' } });
        JSON.stringify([chip.memory, chip.locked]).should.equal(untouched);
        await ask(id, { uid: tag.uid.toLowerCase().replace(/..\B/g, '$&:') }, { tag: other });
        await ask(id, {}, { tag: 'a label' });

        simulator.remove();
        await fails('NO_TAG', id, { wait: 5 });
        const waiting = ask(id, { wait: '60000' });
        await ask('signal', 'red');
        simulator.place(chip);
        (await waiting).should.match(shows(first));
      });
    });
  }

  it('keeps messages in order when their lookups take different times', async () => {
    const slowly = '($sum([1..$.work]); $.payload)';
    const { send, received } = await bench({ read: { block: slowly, blockType: 'jsonata' } });
    await Promise.all([2000, 1, 500, 1].map((work, at) => send('read', at + 4, { work })));
    received.map(({ payload }) => payload.block).should.eql([4, 5, 6, 7]);
  });

  it('makes a change permanent only on a real yes', async () => {
    const trailer = { block: 7, data: 'FFFFFFFFFFFFFF078069010203040506' };
    const type = 'stronglink-write';
    const nodes = {
      write: {},
      never: { type, confirm: false },
      asks: { type, confirm: 'sure', confirmType: 'msg' },
      lock: {},
    };
    const { ask, fails, hexOf } = await bench(nodes);
    for (const [id, payload] of [
      ['write', trailer],
      ['write', { target: 'key', block: 4, access: 'frozen' }],
      ['lock', { block: 4 }],
      ['lock', { target: 'afi' }],
    ]) {
      for (const confirm of [undefined, false, 'false', 'no', ''])
        await fails('NEEDS_CONFIRM', id, { ...payload, confirm });
      for (const confirm of [1, 'maybe', {}]) await fails('BAD_INPUT', id, { ...payload, confirm });
    }
    for (const id of ['never', 'asks']) await fails('NEEDS_CONFIRM', id, { ...trailer, confirm: true });
    hexOf(7).should.equal('FFFFFFFFFFFFFF078069FFFFFFFFFFFF');
    await ask('asks', trailer, { sure: true });
    hexOf(7).should.equal(trailer.data);
  });

  it('takes bytes, numbers and names as people give them', async () => {
    const { ask, hexOf, chip } = await bench({ write: {}, read: {}, value: {} }, { tag: ICODE });
    const bytes = hex('0AFF00BD');
    const forms = [
      bytes,
      [...bytes],
      bytes.toJSON(),
      new Uint8Array(bytes),
      '0aff00bd',
      '0x0AFF00BD',
      ' 0a ff 00 bd\r\n',
      '0A:FF:00:BD',
      '0a-ff-00-bd',
      '0x0a, 0xff, 0x0, 0xBD',
    ];
    for (const data of forms) {
      chip.memory.fill(0);
      (await ask('write', { block: '010', data, target: 'BLOCK' })).data.should.equal('0AFF00BD');
      hexOf(10).should.equal('0AFF00BD');
    }
    (await ask('read', { block: ' 0x0A ', encoding: 'Buffer' })).data.should.eql(bytes);
    (await ask('write', { block: 2, data: 'Größe', encoding: 'text' })).should.match({
      count: 2,
      data: 'Größe',
    });
    hexOf(2, 2).should.equal('4772C3B6C39F6500');
    (await ask('read', { block: 2, count: '3', encoding: 'text' })).data.should.equal('Größe');
    (await ask('write', { block: 2, data: '01', pad: 'true' })).data.should.equal('01000000');
  });

  it('never takes doubtful input for something else', async () => {
    const { fails, chip } = await bench(
      { write: {}, read: {}, value: {}, lock: { confirm: true } },
      { tag: ICODE },
    );
    const data = '01020304';
    for (const wrong of [undefined, null, '', ' ', 1.5, '1.5', -1, 2048, '4a', '1e1', true, [4], NaN])
      for (const id of ['read', 'write', 'lock']) await fails('BAD_INPUT', id, { block: wrong, data });
    for (const count of [0, 1e9, 2.5])
      for (const id of ['read', 'lock']) await fails('BAD_INPUT', id, { block: 0, count });
    for (const wrong of ['0102030', 'hello!!!', '01', [1, 2, 3, 256], 1234, {}, []])
      await fails('BAD_INPUT', 'write', { block: 1, data: wrong, pad: 'false' });
    for (const amount of [undefined, -1, 0.5, '1,5', 2 ** 31, Date.now()])
      await fails('BAD_INPUT', 'value', { operation: 'decrement', block: 4, amount });
    [chip.memory.some(Boolean), chip.locked.some(Boolean)].should.eql([false, false]);
  });

  it('ignores a field that the operation does not use', async () => {
    const junk = { amount: 'junk', to: 'junk', count: 'junk', tagType: 'junk', access: 'junk' };
    const { ask } = await bench({ info: {}, write: {}, value: {}, command: {}, simulator: {} });
    (await ask('info', { ...junk, block: 'junk' })).uid.should.equal(CLASSIC.uid);
    await ask('write', { ...junk, block: 4, data: '64000000 9BFFFFFF 64000000 05FA05FA' });
    (await ask('value', { ...junk, block: 4 })).value.should.equal(100);
    await ask('command', { ...junk, command: 'getModel' });
    await ask('simulator', { ...junk, operation: 'remove' });
  });

  it('gives every message one outcome when the flow stops', async () => {
    const { send, simulator } = await bench({
      value: { operation: 'init', block: 4 },
      read: { block: 4, uid: '01020304', wait: 60000 },
    });
    await send('value', 1);
    const nodes = ['value', 'read'].map((id) => helper.getNode(id));
    const errors = nodes[0].error;
    const closed = [];
    simulator.onRequest = ({ name }) =>
      name === 'writeBlock' && closed.push(...nodes.map((node) => node.close()));
    nodes[1].receive({});
    for (const payload of [2, 3]) nodes[0].receive({ payload });
    await until(() => closed.length > 0);
    await Promise.all(closed);
    errors.args.map(([{ code }]) => code).should.eql(['DISCONNECTED', 'DISCONNECTED']);
    nodes[0].warn.args.flat().should.match([/succeeded while the flow was being stopped/]);
    simulator.tags[0].memory.readInt32LE(64).should.equal(2);
  });

  it('logs the blocks that were written when a deploy cuts a write short', async () => {
    const { simulator } = await bench({ write: { block: 4 } });
    const node = helper.getNode('write');
    const closed = new Promise((resolve) => {
      simulator.onRequest = ({ name }) => name === 'writeBlock' && resolve(node.close());
    });
    node.receive({ payload: BLOCK.repeat(3) });
    await closed;
    node.warn.args.flat().should.match([/tag 0A0B0C0D failed with DISCONNECTED while.*"written":\[4\]/]);
  });

  it('does not drop a limit or a UID whose lookup holds nothing', async () => {
    const debit = { type: 'stronglink-value', operation: 'decrement', block: 4, amount: 1 };
    const nodes = {
      value: {},
      limit: { ...debit, minimum: 'floor', minimumType: 'flow' },
      who: { ...debit, uid: 'card', uidType: 'msg' },
    };
    const { ask, fails } = await bench(nodes);
    await ask('value', { operation: 'init', block: 4, amount: 0 });
    for (const id of ['limit', 'who'])
      (await fails('BAD_INPUT', id, {})).message.should.match(/holds nothing/);
    (await ask('value', { block: 4 })).value.should.equal(0);
  });
});
