import { helper, unloadFlow } from '../support/flow';
import { hex } from '../support/pairs';
import { until } from '../support/rig';
import { bench, CLASSIC, complaints, ICODE } from './bench';

const type = 'stronglink-watch';

describe('stronglink-watch', () => {
  afterEach(unloadFlow);

  it('sends an arrival from its first output, and a departure from its second', async () => {
    const nodes = { watch: { hold: '0', idFormat: 'Decimal', wires: [['sink'], ['caught']] } };
    const { received, caught, simulator, statusOf } = await bench(nodes, {
      reader: { name: 'hall/#1+', model: 'SL500L' },
    });
    const tag = { uid: CLASSIC.uid, technology: 'iso14443a', type: CLASSIC.tagType, atqa: 4, sak: 8 };
    const { topic, payload, ...arrived } = await until(() => received[0]);
    topic.should.equal('stronglink/hall__1_/arrived');
    arrived.tag.should.eql(tag);
    payload.should.eql({
      ...tag,
      id: '168496141',
      event: 'arrived',
      reader: 'hall/#1+',
      time: new Date(payload.time).toISOString(),
    });
    await until(() => statusOf('watch')?.text === CLASSIC.uid);
    simulator.remove();
    const left = await until(() => caught[0]);
    left.should.match({ topic: 'stronglink/hall__1_/left', tag, payload: { ...tag, event: 'left' } });
    left.payload.presentFor.should.be.a.Number().and.aboveOrEqual(0);
    await until(() => statusOf('watch').text === 'stronglink.status.connected');
    received.should.have.length(1);
  });

  it('filters by UID, type and technology, each watcher for itself', async () => {
    const filters = {
      all: {},
      uid: { uids: '01020304\r\n0a:0b:0c:0d, ' },
      type: { tagTypes: ['ICODE-SLI'] },
      technology: { tagTypes: 'iso14443a' },
      both: { uids: [CLASSIC.uid], tagTypes: 'tag-it' },
    };
    const nodes = Object.fromEntries(
      Object.entries(filters).map(([id, filter]) => [
        id,
        { type, hold: 0, topic: `${id} {uid} {event}`, ...filter },
      ]),
    );
    const { received, simulator } = await bench(nodes);
    const of = (id) =>
      received
        .filter(({ topic }) => topic.startsWith(`${id} `))
        .map(({ topic }) => topic.slice(id.length + 1));
    await until(() => of('all').length === 1);
    simulator.remove();
    simulator.place(ICODE);
    await until(() => of('all').length === 3 && of('type').length === 1 && of('technology').length === 2);
    of('uid')
      .should.eql([`${CLASSIC.uid} arrived`, `${CLASSIC.uid} left`])
      .and.eql(of('technology'));
    of('type').should.eql([`${ICODE.uid} arrived`]);
    of('both').should.eql([]);
  });

  it('takes a simulated tag for resting only if it was there before the node', async () => {
    const { received } = await bench({ watch: {} });
    (await until(() => received[0])).should.not.have.property('resting');
    const flow = helper._redNodes
      .getFlows()
      .flows.map((node) => (node.id === 'watch' ? { ...node, repeat: 5 } : node));
    await helper.setFlows(flow, 'nodes');
    await until(() => received.length > 2);
    received
      .slice(1, 3)
      .map(({ resting, payload }) => [resting, payload.resting])
      .should.eql([
        [true, true],
        [undefined, undefined],
      ]);
  });

  it('marks the repeats of a tag that stays', async () => {
    const { received } = await bench({
      watch: { repeat: 5 },
      off: { type, repeat: false, topic: 'off' },
      on: { type, repeat: 'true', topic: 'on' },
    });
    const repeats = () =>
      received.filter(({ topic }) => topic.endsWith('arrived')).map(({ payload }) => payload.repeat);
    await until(() => repeats().length >= 3);
    repeats().slice(0, 3).should.eql([undefined, true, true]);
    received.filter(({ topic }) => topic === 'off').should.have.length(1);
    complaints().should.eql([]);
  });

  it('hands a read node the tag that arrived', async () => {
    const { received } = await bench({ watch: { wires: [['read'], []] }, read: { block: 0 } });
    const { payload, topic } = await until(() => received[0]);
    [payload.data.slice(0, 8), topic].should.eql([CLASSIC.uid, 'stronglink/door/arrived']);
  });

  it('adds the NDEF records, or why it could not read them', async () => {
    const { received, simulator } = await bench(
      { watch: { ndef: true, hold: 0, wires: [['sink'], []] } },
      { tag: null },
    );
    const visit = async (tagType, prepare) => {
      const { length } = received;
      simulator.remove();
      prepare(simulator.place({ tagType }).memory);
      return (await until(() => received[length])).payload;
    };
    (
      await visit('ntag215', (memory) => hex('0308 D1010454 02656E21 FE').copy(memory, 16))
    ).records.should.match([{ data: '!' }]);
    (await visit('mifare-ultralight', () => undefined)).records.should.eql([]);
    const shut = await visit('ntag213', (memory) => hex('04000004 80').copy(memory, 41 * 4));
    shut.should.match({ ndefError: { code: 'READ_FAILED' } }).and.not.have.property('records');
  });

  it('lets nothing through, and does not poll, when its settings cannot be read', async () => {
    const nodes = {
      list: { type, uids: '0A0B0C0D\n0A0B0C0' },
      topic: { type, topic: 'doors/#' },
      orphan: { type, reader: '' },
      info: {},
    };
    const { ask, received, simulator } = await bench(nodes);
    await ask('info', { operation: 'reader' });
    const heard = [];
    simulator.onRequest = ({ name }) => heard.push(name);
    await ask('info', { operation: 'reader' });
    [heard.length, received.length].should.eql([0, 2]);
    complaints()
      .join('\n')
      .should.match(/uids\[1\]/)
      .and.match(/wildcards/)
      .and.match(/no reader/);
    helper.getNode('list').status.args.flat().should.matchAny({ code: 'BAD_INPUT' });
  });

  it('lets a tag leave whose type has changed since it passed the filter', async () => {
    const nodes = { watch: { tagTypes: CLASSIC.tagType, hold: 0, repeat: 1 } };
    const { received, simulator, chip } = await bench(nodes, { reader: { model: 'SL500L' } });
    await until(() => received[0]);
    Object.assign(chip, { atqa: 0x0002, sak: 0x18 });
    await until(() => received.at(-1).tag.type !== CLASSIC.tagType);
    simulator.remove();
    await until(() => received.at(-1).payload.event === 'left');
    received.at(-1).tag.uid.should.equal(CLASSIC.uid);
  });
});
