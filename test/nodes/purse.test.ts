import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { putPurse, valuesOn } from '../operations/purse/support';
import { useFolder } from '../store/support';
import { helper, loadFlow, unloadFlow } from '../support/flow';
import { failureOf, until } from '../support/rig';
import { get } from './admin/support';

const TILL = { id: 'till', type: 'stronglink-purse', operation: 'debit', amount: 150 };
const BARE = { id: 'bare', type: 'stronglink-purse' };

describe('the purse node', () => {
  afterEach(async () => {
    await unloadFlow();
    helper.settings({});
  });
  const path = useFolder();
  const journal = () => path('stronglink', 'purse.journal');

  async function start(nodes, settings = { userDir: path() }) {
    helper.settings(settings);
    const flow = await loadFlow({ model: 'SL025' }, nodes);
    await until(() => flow.reader.state.phase === 'ready');
    const card = flow.simulator.place({ tagType: 'mifare-classic-1k' });
    putPurse(card, 1000);
    return { ...flow, card };
  }

  it('is complete without any field, and writes nothing for a balance', async () => {
    const { send, ask } = await start([BARE]);
    (await send('bare', 5, { topic: 'kept' })).should.match({
      topic: 'kept',
      tag: { uid: '12345678' },
      payload: { operation: 'balance', balance: 1000 },
    });
    existsSync(path('stronglink')).should.be.false();
    (await ask('bare', { operation: 'CREATE', sector: '2' })).should.match({ balance: 0, amount: 0 });
  });

  it("never takes the node's own id for the transaction's", async () => {
    const { ask } = await start([TILL, { ...BARE, operation: 'credit' }]);
    for (const left of [850, 700])
      (await ask('till')).should.match({ balance: left }).and.not.have.property('id');
    (await ask('bare', '5')).balance.should.equal(705);
  });

  it('takes an id from the payload or the dialog, as text or a number, at any node', async () => {
    const { ask } = await start([
      TILL,
      { ...TILL, id: 'other', transactionId: 'order', transactionIdType: 'msg' },
    ]);
    (await ask('till', { id: 17 })).should.match({ id: '17', repeated: false });
    (await ask('other', { id: 'overruled' }, { order: ' 17 ' })).should.match({
      balance: 850,
      repeated: true,
    });
    (await failureOf(ask('other', {}))).message.should.match(/msg.order, which holds nothing/);
  });

  it("charges every tap, though a watch node gives the card's number as id", async () => {
    const watch = {
      id: 'watch',
      type: 'stronglink-watch',
      idFormat: 'decimal',
      hold: 0,
      wires: [['till'], ['sink']],
    };
    helper.settings({ userDir: path() });
    const { simulator, received, reader } = await loadFlow({ model: 'SL025' }, [watch, TILL]);
    await new Promise((resolve) => reader.onLook(resolve));
    for (const tap of [1, 2]) {
      const card = simulator.place({ tagType: 'mifare-classic-1k' });
      if (tap === 1) putPurse(card, 1000);
      await until(() => received.length === tap * 2 - 1);
      simulator.remove();
      await until(() => received.length === tap * 2);
    }
    received
      .map(({ payload }) => payload.balance ?? payload.id)
      .should.eql([850, '305419896', 700, '305419896']);
  });

  it('refuses bad input, an empty guard and a resting card, and writes nothing', async () => {
    const guarded = { ...TILL, id: 'guarded', minimum: '${PURSE_MINIMUM}' };
    const { ask, card } = await start([BARE, guarded]);
    for (const bad of [
      { amount: -1 },
      { amount: 1.5 },
      { amount: '' },
      { sector: 0 },
      { sector: 40 },
      { id: {} },
      { id: 2 ** 60 },
      { id: 'x'.repeat(129) },
    ]) {
      const error = await failureOf(ask('bare', { operation: 'debit', amount: 1, ...bad }));
      error.should.match({ code: 'BAD_INPUT', message: new RegExp(`^${Object.keys(bad)[0]} `) });
    }
    (await failureOf(ask('guarded'))).should.match({ code: 'BAD_INPUT', message: /PURSE_MINIMUM/ });
    for (const operation of ['credit', 'debit'])
      (await failureOf(ask('bare', { operation, amount: 1 }, { resting: true }))).code.should.equal(
        'TAG_RESTING',
      );
    (await ask('bare', {}, { resting: true })).balance.should.equal(1000);
    [valuesOn(card), existsSync(journal())].should.eql([[1000, 1000], false]);
  });

  it('names a tag that cannot hold a purse', async () => {
    const { ask, simulator } = await start([BARE]);
    simulator.remove();
    simulator.place({ tagType: 'ntag213' });
    (await failureOf(ask('bare'))).should.match({ code: 'UNSUPPORTED', message: /Mifare Classic/ });
  });

  it('leaves the card and a journal of a later release alone', async () => {
    const later = '6ed57ec8 {"format":"stronglink-purse-journal","version":2}\n';
    mkdirSync(path('stronglink'));
    writeFileSync(journal(), later);
    const { ask, card } = await start([TILL]);
    (await failureOf(ask('till'))).should.match({ code: 'STORE_FAILED', cause: { reason: 'later-version' } });
    [valuesOn(card), readFileSync(journal(), 'utf8')].should.eql([[1000, 1000], later]);
  });

  it('leaves the card alone where no journal can be made', async () => {
    const { ask, card } = await start([TILL]);
    writeFileSync(path('stronglink'), '');
    (await failureOf(ask('till'))).code.should.equal('STORE_FAILED');
    valuesOn(card).should.eql([1000, 1000]);
  });

  it('finds a debit again that was under way at a deploy', async () => {
    const first = await start([TILL]);
    const stopped = new Promise((resolve) => {
      first.simulator.onRequest = ({ name }) => name === 'decrement' && resolve(unloadFlow());
    });
    helper.getNode('till').receive({});
    await stopped;
    const { ask, card } = await start([TILL]);
    card.memory.set(first.card.memory);
    (await ask('till')).should.match({ balance: 850, repeated: true });
  });

  it('does the same when a deploy stops only other nodes', async () => {
    const { ask, simulator } = await start([TILL]);
    simulator.onRequest = ({ name }) => name === 'decrement' && helper._events.emit('flows:stopping', {});
    await ask('till');
    helper._events.emit('flows:started', {});
    (await ask('till')).should.match({ balance: 850, repeated: true });
  });

  it('keeps a debit open on disk until the flow has its result, and takes one right behind it for another', async () => {
    const { ask, received } = await start([TILL]);
    const lastEntry = () => JSON.parse(readFileSync(journal(), 'utf8').trim().split('\n').at(-1).slice(9));
    const whenTold = [];
    helper.getNode('sink').on('input', () => whenTold.push(lastEntry()));
    await ask('till');
    await until(() => !lastEntry().open);
    for (let tap = 2; tap <= 3; tap++) helper.getNode('till').receive({});
    await until(() => whenTold.length === 3);
    whenTold.map(({ n, open }) => [n, Boolean(open)]).should.eql([1, 2, 3].map((n) => [n, true]));
    received.at(-1).payload.should.match({ balance: 550, repeated: false });
  });

  it('gives its journal as CSV, with no cell taken for a formula', async () => {
    const { ask } = await start([TILL]);
    (await get('purse/journal')).count.should.equal(0);
    await ask('till', { id: '@SUM(A1), "x"' });
    const { csv, ...counts } = await get('purse/journal');
    counts.should.eql({ count: 1, open: 0 });
    csv.should.endWith(`,door,12:34:56:78,1,debit,150,"'@SUM(A1), ""x""",made,1000,850,no\r\n`);
  });
});
