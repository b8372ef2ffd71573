import stronglink from '../../nodes/stronglink';
import { encodeValueBlock } from '../../src/tags/classic';
import { helper, unloadFlow } from '../support/flow';
import { until } from '../support/rig';
import { CLASSIC, complaints } from './bench';

const env = (value, type = 'str') => [{ name: 'GUARD', value, type }];
const at = { x: 0, y: 0 };

/** Each puts `node` where GUARD has this value. */
const PLACES = {
  'a flow': (node, value) => [
    { id: 'tab', type: 'tab', env: env(...value) },
    { ...node, z: 'tab' },
  ],
  'a group': (node, value) => [
    { id: 'tab', type: 'tab' },
    { id: 'group', type: 'group', z: 'tab', env: env(...value), nodes: [node.id] },
    { ...node, z: 'tab', g: 'group' },
  ],
  'a subflow within a subflow': (node, value) => [
    { id: 'tab', type: 'tab' },
    { id: 'inner', type: 'subflow', in: [], out: [], env: env('') },
    { id: 'outer', type: 'subflow', in: [], out: [], env: env('') },
    { ...node, z: 'inner' },
    { id: 'b', type: 'subflow:inner', z: 'outer', ...at, wires: [], env: env('GUARD', 'env') },
    { id: 'a', type: 'subflow:outer', z: 'tab', ...at, wires: [], env: env(...value) },
  ],
};

async function load(place, settings, value) {
  const reader = { id: 'reader', type: 'stronglink-reader', port: 'simulator', model: 'SL025' };
  const flow = PLACES[place]({ id: 'node', reader: 'reader', ...at, wires: [], ...settings }, value);
  await helper.load(stronglink, [reader, ...flow]);
  const chip = helper.getNode('reader').simulator.place(CLASSIC);
  encodeValueBlock(10, 4).copy(chip.memory, 64);
  return { node: helper.getNode('node') ?? helper.getNode('a-b-node'), chip };
}

async function debit(place, settings, ...value) {
  const debit = { type: 'stronglink-value', operation: 'decrement', block: 4, amount: 50 };
  const { node, chip } = await load(place, { ...debit, ...settings }, value);
  const outcome = new Promise((resolve) => (node._complete = (_msg, error) => resolve(error)));
  node.receive({ payload: { minimum: -100, uid: CLASSIC.uid } });
  const error = await outcome;
  await unloadFlow();
  return [error && `${error.code} ${error.message}`, chip.memory.readInt32LE(64)];
}

describe('a guard that is written as a variable', () => {
  afterEach(unloadFlow);

  for (const place of Object.keys(PLACES)) {
    it(`refuses a message when it is empty in ${place}`, async () => {
      const refusal = (name) => [
        `BAD_INPUT ${name} is missing: it is set to \${GUARD}, which holds nothing.`,
        10,
      ];
      (await debit(place, { minimum: '${GUARD}', minimumType: 'num' }, '')).should.eql(refusal('minimum'));
      (await debit(place, { uid: '${GUARD}' }, ' ')).should.eql(refusal('uid'));
      (await debit(place, { minimum: '${GUARD}' }, '0', 'num')).should.match([/^OUT_OF_RANGE/, 10]);
      (await debit(place, { minimum: '${GUARD}' }, '-40')).should.eql([undefined, -40]);
      (await debit(place, { minimum: '' }, '')).should.eql([undefined, -40]);
    });

    it(`lets no tag past a watch node when it is empty in ${place}`, async () => {
      for (const [settings, ...value] of [
        [{ uids: '${GUARD}' }, ''],
        [{ uids: ['${GUARD}'] }, ' , '],
        [{ uids: '$(GUARD)' }, '[]', 'json'],
        [{ uids: '${NOT_SET}' }, ''],
        [{ tagTypes: '${GUARD}' }, ''],
      ]) {
        await load(place, { type: 'stronglink-watch', ...settings }, value);
        complaints().should.match([/(uids|tagTypes) is missing: it is set to \$/]);
        helper.getNode('reader').reader.state.phase.should.equal('idle');
        await unloadFlow();
      }
      const { node } = await load(place, { type: 'stronglink-watch', uids: '${GUARD}' }, [CLASSIC.uid]);
      await until(() => node.status.args.some(([{ text }]) => text === CLASSIC.uid));
    });
  }
});
