import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MemoryJournal } from '../../../bench/reliability/memory-journal';
import { journalCsv } from '../../../src/operations/purse/journal-csv';
import { Ledger } from '../../../src/operations/purse/ledger';
import { usePurse } from '../../../src/operations/purse/purse';
import { closed } from '../../../src/operations/purse/transaction';
import { useFolder } from '../../store/support';
import { closeRigs, rig } from '../../support/rig';
import { balance, BALANCE, create, credit, debit, putPurse, valuesOn } from './support';

const FIXTURES = join(__dirname, '../../fixtures');
const BYTES_BETWEEN_CUTS = process.env.STRONGLINK_EXHAUSTIVE ? 1 : 17;
const options = { warn: (text) => text.should.be.empty() };
const intent = (uid, id?) => ({
  reader: 'till',
  uid,
  sector: 1,
  ...debit(1),
  id,
  before: 9,
  after: 8,
  open: { marks: [4] },
});

async function counter(file) {
  const { simulator, changing } = await rig('SL025', { settings: { timeout: 5000 } });
  const card = simulator.place({ tagType: 'mifare-classic-1k' });
  putPurse(card, 1000);
  /** Each request is a Node-RED's only one. */
  async function ask(request, shared?) {
    const ledger = shared ?? (await Ledger.open(file, options));
    simulator.place(card);
    const work = (session) => usePurse(session, { ledger, reader: 'till' }, { sector: 1, ...request });
    return changing(work).finally(() => ledger.close());
  }
  return { simulator, card, ask };
}

describe('the purse journal', function () {
  this.timeout(60_000);
  const path = useFolder();
  afterEach(closeRigs);

  for (const [last, fault] of [['outcome'], ['note of a doubt', 'pullAfter'], ['intent', 'pullBefore']]) {
    it(`gives exactly one change when its last entry, the ${last}, is cut at any byte`, async () => {
      const { simulator, card, ask } = await counter(path('journal'));
      await ask(credit(1));
      if (fault) simulator.faults.once(fault, { command: 'decrement' });
      await ask(debit(151)).catch((error) => error.code.should.equal('OUTCOME_UNKNOWN'));
      const lines = readFileSync(path('journal'), 'utf8').split(/(?<=\n)/);
      const whole = (last === 'intent' ? lines.slice(0, -1) : lines).join('');
      const memory = Buffer.from(card.memory);
      const start = whole.lastIndexOf('\n', whole.length - 2) + 1;
      for (let length = start; length < whole.length; length++) {
        const isAtAnEnd = length < start + 2 || length >= whole.length - 2;
        if (!isAtAnEnd && length % BYTES_BETWEEN_CUTS !== 0) continue;
        writeFileSync(path('journal'), whole.slice(0, length));
        card.memory.set(memory);
        (await ask(debit(151))).repeated.should.equal(last !== 'intent');
        valuesOn(card).should.eql([850, 850]);
        card.memory.subarray(6 * 16).should.eql(memory.subarray(6 * 16));
        const { history } = await Ledger.open(path('journal'), options);
        history.all
          .map(({ outcome, open }) => [outcome, open])
          .should.eql(Array(2).fill(['made', undefined]));
      }
    });
  }

  it('lets two readers take turns at one card', async () => {
    const ledger = await Ledger.open(path('journal'), options);
    const [one, two] = [await counter(), await counter()];
    two.card = two.simulator.place(one.card);
    const results = await Promise.all([one, two].map(({ ask }) => ask(debit(150, { id: 'A' }), ledger)));
    results
      .map(({ repeated }) => repeated)
      .sort()
      .should.eql([false, true]);
  });

  it('stays bounded, and keeps the latest, their ids and all that are open, whatever the clock does', async () => {
    const open = () => Ledger.open(path('journal'), { ...options, kept: 10 });
    let ledger = await open();
    await ledger.begin(intent('AA'));
    for (let n = 2; n <= 100; n++) {
      const transaction = await ledger.begin(intent('BB', n <= 30 ? `order ${n}` : undefined));
      await ledger.note(closed({ ...transaction, time: new Date(1e12 - n * 1e9).toISOString() }, 'made'));
      await ledger.close();
      readFileSync(path('journal'), 'utf8')
        .split('\n')
        .length.should.be.below(4 * 10);
      if (n % 7 === 0) ledger = await open();
    }
    const { history } = await open();
    const numbers = history.all.map(({ n }) => n);
    numbers.slice(0, 11).should.eql([1, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]);
    numbers.slice(-10).should.eql([91, 92, 93, 94, 95, 96, 97, 98, 99, 100]);
    history.openAt({ uid: 'AA', sector: 1 }).n.should.equal(1);
    history.named({ uid: 'BB', sector: 1 }, 'order 21').outcome.should.equal('made');
  });

  it('keeps 10,000 transactions through a compaction', async () => {
    const old = Array.from({ length: 20_000 }, (_, at) => closed({ n: at + 1, ...intent('AA') }, 'made'));
    const journal = new MemoryJournal(old);
    const ledger = new Ledger(journal, old, options);
    await ledger.note(closed(await ledger.begin(intent('AA')), 'made'));
    await ledger.close();
    [journal.length, journal.entries()[0].n].should.eql([10_000, 10_002]);
  });

  it('gives up the oldest open transaction for one too many, says so, and still knows its id', async () => {
    const [journal, warnings] = [new MemoryJournal(), []];
    const ledger = new Ledger(journal, [], { warn: (text) => warnings.push(text), kept: 2 });
    for (const uid of ['BB', 'AA', 'BB']) await ledger.begin(intent(uid, 'order'));
    warnings.should.eql([]);
    await ledger.begin(intent('CC'));
    warnings.should.eql(['The debit of 1 on the card AA is no longer kept open: 2 later ones are.']);
    const { history } = new Ledger(journal, journal.entries(), options);
    history.all.flatMap(({ uid, open }) => (open ? uid : [])).should.eql(['BB', 'CC']);
    history.named({ uid: 'AA', sector: 1 }, 'order').outcome.should.equal('unknown');
  });

  it('opens in version 1, as does the card that goes with it', async () => {
    copyFileSync(join(FIXTURES, 'purse-journal-v1.journal'), path('journal'));
    const { card, ask } = await counter(path('journal'));
    const { blocks } = JSON.parse(readFileSync(join(FIXTURES, 'purse-card-v1.json'), 'utf8'));
    for (const [block, hex] of Object.entries(blocks)) card.memory.write(hex, Number(block) * 16, 'hex');
    const csv = await journalCsv((await Ledger.open(path('journal'), options)).history.all);
    csv
      .replace(/\d{4}-[\d-]+T[\d:.]+Z/g, 'T')
      .split('\r\n')
      .should.eql([
        '\uFEFFnumber,time,reader,uid,sector,operation,amount,id,outcome,before,after,open',
        '1,T,till,12:34:56:78,1,create,1000,,made,,1000,no',
        "2,T,till,12:34:56:78,1,credit,500,'=1+1,made,1000,1500,no",
        '3,T,till,12:34:56:78,1,debit,150,,not-made,1500,,no',
        '4,T,till,12:34:56:78,1,debit,150,,unknown,1500,,yes',
        '5,T,till,12:34:56:78,2,create,20,,unknown,,,yes',
        '',
      ]);
    card.memory.readInt32LE(BALANCE * 16).should.equal(1350);
    (await ask(credit(500, { id: '=1+1' }))).should.match({ balance: 1350, repeated: true });
    (await ask(debit(150))).should.eql({ uid: '12345678', ...debit(150), balance: 1350, repeated: true });
    (await ask(create(20, { sector: 2 }))).should.match({ balance: 20, repeated: false });
    (await ask(balance)).should.not.have.property('settled');
  });
});
