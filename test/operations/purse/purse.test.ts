import { StrongLinkError } from '../../../src/base/errors';
import { readPurse } from '../../../src/operations/purse/card';
import { failureOf } from '../../support/rig';
import {
  atTill,
  BACKUP,
  balance,
  BALANCE,
  create,
  credit,
  debit,
  GARBAGE,
  KEY_A,
  KEY_B,
  LABEL,
  MODELS,
  protect,
  putPurse,
  tillOn,
  valueBlock,
  wipe,
} from './support';

const uid = '12345678';
const codeOf = async (promise) => (await failureOf(promise)).code;
const onSl500 = (test) => atTill('SL500L', test);

/** Pulls the card just before or just after its balance changes. */
async function cutShort({ faults, ask }, request, isMade) {
  const command = request.operation === 'debit' ? 'decrement' : 'writeBlock';
  faults.once(isMade ? 'pullAfter' : 'pullBefore', { command });
  const error = await failureOf(ask(request));
  error.should.match({ code: 'OUTCOME_UNKNOWN', cause: { uid, sector: 1, ...request } });
}

async function refuses({ ask, chip }, request, code, text, target?) {
  const before = Buffer.from(chip.memory);
  const error = await failureOf(ask(request, target));
  [error.code, chip.memory].should.eql([code, before]);
  error.message.should.match(text);
  return error;
}

describe('a purse', () => {
  for (const model of MODELS) {
    it(
      `is made, credited and debited on the ${model}`,
      atTill(model, async ({ ask, chip, values, blockOf }) => {
        wipe(chip);
        (await ask(create(100))).should.eql({
          uid,
          operation: 'create',
          balance: 100,
          amount: 100,
          repeated: false,
        });
        blockOf(BALANCE).toString('hex').should.equal('640000009bffffff6400000004fb04fb');
        blockOf(LABEL).toString('hex').should.startWith('534c2d505552534501fe01');
        (await ask(credit(50, { id: 'A' }))).should.eql({
          uid,
          operation: 'credit',
          balance: 150,
          amount: 50,
          id: 'A',
          repeated: false,
        });
        for (const left of [120, 90]) (await ask(debit(30))).balance.should.equal(left);
        (await ask(debit(0))).balance.should.equal(90);
        (await ask(balance)).should.eql({ uid, operation: 'balance', balance: 90, repeated: false });
        values().should.eql([90, 90]);
      }),
    );

    it(
      `is debited, and not credited, with key A alone on the ${model}`,
      atTill(model, async (till) => {
        protect(till.chip);
        putPurse(till.chip, 1000, 1150);
        await till.ask(debit(150), { keys: [KEY_A] });
        till.values().should.eql([850, 850]);
        await refuses(till, credit(5), 'WRITE_FAILED', /only key B/, { keys: [KEY_A] });
        (await till.ask(balance, { keys: [KEY_A] })).should.not.have.property('settled');
      }),
    );
  }

  it(
    'says that an SL013 needs the key that writes for a repair',
    atTill('SL013', async (till) => {
      protect(till.chip);
      for (const purse of [
        [GARBAGE, 1000],
        [1000, GARBAGE],
        [1000, 850],
      ]) {
        putPurse(till.chip, ...purse);
        await refuses(till, debit(1), 'WRITE_FAILED', /needs the key that writes/, { keys: [KEY_A] });
        (await till.ask(balance, { keys: [KEY_A] })).balance.should.equal(1000);
        await till.ask(debit(1), { keys: [KEY_A, KEY_B] });
        till.values().should.eql([999, 999]);
      }
    }),
  );

  it(
    'keeps within its minimum and 32 bits',
    onSl500(async (till) => {
      (await refuses(till, debit(1001), 'OUT_OF_RANGE', /minimum of 0/)).cause.should.eql({
        sector: 1,
        before: 1000,
        amount: 1001,
      });
      await refuses(till, credit(0x7fffffff), 'OUT_OF_RANGE', /32 bits/);
      till.journal.length.should.equal(0);
      (await till.ask(debit(1100, { minimum: -100 }))).balance.should.equal(-100);
      (await till.ask(credit(1))).balance.should.equal(-99);
    }),
  );

  it(
    'leaves alone a sector without the label, with a later one, or with no whole value',
    onSl500(async (till) => {
      const later = Buffer.concat([Buffer.from('SL-PURSE'), Buffer.of(2, 0xfd)], 16);
      for (const [blocks, code, text] of [
        [[valueBlock(5), GARBAGE, Buffer.alloc(16)], 'BAD_DATA', /no purse/],
        [[valueBlock(5), valueBlock(5), Buffer.alloc(16)], 'BAD_DATA', /no purse/],
        [[valueBlock(5), valueBlock(5), later], 'UNSUPPORTED', /version 2/],
        [[GARBAGE, GARBAGE], 'BAD_DATA', /lost both/],
      ]) {
        putPurse(till.chip, 1000);
        till.chip.memory.set(Buffer.concat(blocks), BALANCE * 16);
        for (const request of [balance, debit(1), credit(1)]) await refuses(till, request, code, text);
        await refuses(till, create(1), 'NEEDS_CONFIRM', /sector 1/);
        (await till.ask(create(7, { confirm: true }))).balance.should.equal(7);
      }
      await refuses(till, create(1, { sector: 16 }), 'BAD_INPUT', /blocks 0 to 63/);
    }),
  );

  it(
    'tells the remains of a create from data',
    onSl500(async (till) => {
      const { ask, chip, faults, blockOf, rig } = till;
      wipe(chip);
      faults.once('tear', { command: 'writeBlock', skip: 1 });
      await failureOf(ask(create(100)));
      await refuses(till, debit(1), 'BAD_DATA', /unfinished/);
      (await tillOn(rig).ask(create(5))).balance.should.equal(5);
      await refuses(till, create(100), 'NEEDS_CONFIRM', /the purse/);

      wipe(chip);
      faults.once('pullBefore', { command: 'writeBlock' });
      await failureOf(ask(create(100)));
      await tillOn(rig).ask(create(5));
      (await ask(create(100))).should.match({ balance: 5, repeated: true, settled: { outcome: 'unknown' } });

      wipe(chip);
      faults.once('tear', { command: 'writeBlock' });
      await failureOf(ask(create(100)));
      blockOf(BACKUP).write('written since');
      await refuses(till, create(100), 'NEEDS_CONFIRM', /the data/);
      faults.once('pullBefore', { command: 'writeBlock' });
      await failureOf(ask(create(100, { confirm: true })));
      await refuses(till, create(100), 'NEEDS_CONFIRM', /the data/);
    }),
  );

  it(
    'is made anew when a create that was cut short has been wiped since',
    onSl500(async ({ ask, chip, faults }) => {
      wipe(chip);
      faults.once('pullAfter', { command: 'writeBlock', skip: 3 });
      await failureOf(ask(create(100)));
      (await ask(balance)).settled.outcome.should.equal('made');
      wipe(chip);
      (await ask(create(100))).should.match({ balance: 100, repeated: false });
    }),
  );

  it(
    'makes each id once in each sector',
    onSl500(async (till) => {
      const { ask } = till;
      await ask(create(50, { sector: 2 }));
      await ask(debit(100, { id: 'A' }));
      await ask(debit(10));
      (await ask(debit(100, { id: 'A' }))).should.match({ balance: 890, repeated: true });
      for (const other of [debit(99, { id: 'A' }), credit(100, { id: 'A' })])
        await refuses(till, other, 'BAD_INPUT', /debit of 100/);
      (await ask(credit(1, { id: 'A', sector: 2 }))).should.match({ balance: 51, repeated: false });
    }),
  );

  for (const [isMade, outcome, left] of [
    [true, 'made', 850],
    [false, 'not-made', 1000],
  ]) {
    it(
      `reports an open debit that was ${outcome}, until another change closes it`,
      onSl500(async (till) => {
        const settled = { operation: 'debit', amount: 150, outcome };
        await till.ask(debit(0, { id: 'old' }));
        await cutShort(till, debit(150), isMade);
        (await till.ask(create(9, { sector: 2 }))).should.not.have.property('settled');
        (await till.ask(balance)).should.match({ balance: left, settled });
        (await till.ask(debit(0, { id: 'old' }))).settled.should.eql(settled);
        (await refuses(till, debit(5000), 'OUT_OF_RANGE', /minimum/)).cause.settled.should.eql(settled);
        (await till.ask(debit(150, { id: 'B' }))).should.match({
          balance: left - 150,
          repeated: false,
          settled,
        });
        (await till.ask(debit(150))).should.eql({
          uid,
          operation: 'debit',
          amount: 150,
          balance: left - 300,
          repeated: false,
        });
      }),
    );
  }

  it(
    'repeats a debit that has left too little for another',
    onSl500(async (till) => {
      await cutShort(till, debit(1000), true);
      (await till.ask(debit(1000))).should.match({ balance: 0, repeated: true });
      (await codeOf(till.ask(debit(1000)))).should.equal('OUT_OF_RANGE');
    }),
  );

  for (const [request, isMade, ...elsewhere] of [
    [debit(150), true, credit(150)],
    [debit(150), false, debit(150)],
    [debit(150), true, debit(20)],
    [debit(150), false, credit(20)],
    [debit(150), true, credit(20), debit(20)],
    [credit(150), true, debit(150)],
    [credit(150), false, credit(150)],
  ]) {
    const others = elsewhere.map(({ operation, amount }) => `${operation} of ${amount}`).join(' and ');
    it(
      `does not try a ${request.operation} again that was ${isMade ? '' : 'not '}made before another till's ${others}`,
      onSl500(async (till) => {
        await cutShort(till, request, isMade);
        for (const other of elsewhere) await tillOn(till.rig).ask(other);
        const before = till.values();
        (await till.ask(request)).should.match({
          repeated: true,
          settled: { ...request, outcome: 'unknown' },
        });
        till.values().should.eql(before);
        (await till.ask(request)).repeated.should.be.false();
      }),
    );
  }

  it(
    'keeps to what it saw before another till came',
    onSl500(async (till) => {
      await cutShort(till, debit(150), false);
      await till.ask(balance);
      await tillOn(till.rig).ask(debit(150));
      (await till.ask(debit(150))).should.match({ balance: 700, repeated: false });
    }),
  );

  it(
    'knows its own torn debit where the backup has another address byte',
    onSl500(async (till) => {
      putPurse(till.chip, 1000, valueBlock(1000, BACKUP));
      till.faults.once('tear', { command: 'decrement' });
      await failureOf(till.ask(debit(150)));
      (await till.ask(debit(150))).should.match({ balance: 850, repeated: false });
    }),
  );

  it(
    'leaves a change open whose result a deploy may have cut off',
    onSl500(async ({ ask, simulator }) => {
      const stopping = new AbortController();
      simulator.onRequest = ({ name }) => name === 'decrement' && stopping.abort();
      (await ask(debit(150), { signal: stopping.signal })).balance.should.equal(850);
      (await ask(debit(150))).should.match({ balance: 850, repeated: true });
      (await ask(debit(150))).should.match({ balance: 700, repeated: false });
    }),
  );

  it(
    'touches no card while the disk is full, and reports a change made before it filled',
    onSl500(async (till) => {
      const { ask, journal, simulator, warnings, chip } = till;
      const fill = () =>
        (journal.append = () => Promise.reject(new StrongLinkError('STORE_FAILED', 'The disk is full.')));
      simulator.onRequest = ({ name }) => name === 'decrement' && fill();
      (await ask(debit(150))).balance.should.equal(850);
      warnings.should.match([/debit of 150 on the card 12345678 .* full/]);
      putPurse(chip, 850, GARBAGE);
      for (const request of [debit(150), credit(1), create(1, { sector: 2 })])
        await refuses(till, request, 'STORE_FAILED', /full/);
      (await ask(balance)).balance.should.equal(850);
      simulator.onRequest = undefined;
      delete journal.append;
      (await ask(debit(150))).should.match({ balance: 700, repeated: false });
      journal
        .entries()
        .map(({ n, outcome }) => `${n} ${outcome}`)
        .should.eql(['1 undefined', '1 made', '2 undefined', '2 made']);
    }),
  );

  it(
    'syncs once before the card is changed, and wastes no exchange',
    onSl500(async ({ ask, journal, simulator }) => {
      const steps = [];
      const append = journal.append.bind(journal);
      journal.append = (entries, options) => (
        steps.push(options.sync ? 'SYNC' : 'NOTE'),
        append(entries, options)
      );
      simulator.onRequest = ({ name }) => steps.push(name);
      await ask(debit(150));
      steps
        .slice(steps.indexOf('login'), steps.indexOf('NOTE'))
        .join(' ')
        .should.equal(
          'login readBlock readBlock readBlock SYNC decrement readBlock restore transfer readBlock',
        );
    }),
  );

  it(
    'can be read without a trace',
    onSl500(async ({ use, chip, values }) => {
      putPurse(chip, GARBAGE, 70);
      (await use('read', (session) => readPurse(session, 1))).should.eql({
        uid,
        sector: 1,
        balance: 70,
        needsRepair: true,
      });
      values().should.eql([undefined, 70]);
      (await codeOf(use('read', (session) => readPurse(session, 2)))).should.equal('BAD_DATA');
    }),
  );
});
