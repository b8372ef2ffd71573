import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install } from '@sinonjs/fake-timers';
import fc from 'fast-check';
import { range } from '../../src/base/bytes';
import { Outbox } from '../../src/outbox/outbox';
import { lineOf } from '../../src/store/journal-lines';
import { useFolder } from '../store/support';

const FIXTURE = join(__dirname, '../fixtures/outbox-v1.journal');
const HOUR = 3_600_000;

describe('the outbox', () => {
  const inFolder = useFolder();
  const file = () => inFolder('held', 'outbox.journal');
  let warnings, clock;

  beforeEach(() => {
    warnings = [];
    clock = install({
      now: Date.UTC(2026, 0, 5),
      toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout'],
    });
  });
  afterEach(() => clock.uninstall());

  function open(settings = {}, path = file) {
    const owner = { limit: 100_000, maxAge: 0, warn: (text) => warnings.push(text), log() {}, onChange() {} };
    return Outbox.open(path, { ...owner, ...settings });
  }
  const add = (outbox, n, isSent = false) =>
    outbox.add({ id: `id ${n}`, topic: 'door/arrived', payload: String(n) }, () => isSent);

  function held(outbox) {
    const events = [];
    outbox.rewind();
    for (let event; (event = outbox.next(() => true));) events.push(event);
    return events;
  }
  const numbers = (outbox) => held(outbox).map(({ payload }) => Number(payload));

  it('opens a file of version 1', async () => {
    copyFileSync(FIXTURE, inFolder('old'));
    const events = held(await open({}, () => inFolder('old')));
    events.map(({ topic }) => topic).should.eql(['front-door/left', 'Вход/arrived']);
    JSON.parse(events[1].payload).should.match({ uid: '5567232D', reader: 'Вход', eventId: events[1].id });
    warnings.should.eql([]);
  });

  it('writes nothing of an event that is acknowledged at once, and writes one that is not', async () => {
    const outbox = await open();
    const safe = add(outbox, 0, true);
    await clock.tickAsync(49);
    outbox.remove(held(outbox)[0]);
    await safe;
    await outbox.save();
    existsSync(file()).should.be.false();
    const late = add(outbox, 1, true);
    await clock.tickAsync(50);
    await late;
    numbers(await open()).should.eql([1]);
  });

  it('has on disk exactly what it holds, whatever is added and removed', async () => {
    const step = fc.record({ added: fc.nat(120), removed: fc.nat(150), every: fc.constantFrom(1, 1, 2) });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 5 }), async (steps) => {
      rmSync(file(), { force: true });
      const outbox = await open({ limit: 200 });
      let [model, next] = [[], 0];
      for (const { added, removed, every } of steps) {
        const fresh = range((next += added) - added, added);
        await Promise.all(fresh.map((n) => add(outbox, n)));
        const goes = (_item, at) => at < removed && at % every === 0;
        for (const event of held(outbox).filter(goes)) outbox.remove(event);
        model = [...model, ...fresh].slice(-200).filter((n, at) => !goes(n, at));
        await outbox.save();
        numbers(await open()).should.eql(model);
      }
    });
    await fc.assert(property, { seed: 17, numRuns: 15 });
  });

  it('shrinks its file when the backlog has gone', async () => {
    const outbox = await open();
    await Promise.all(range(0, 3000).map((n) => add(outbox, n)));
    for (const event of held(outbox).slice(0, -1)) outbox.remove(event);
    await outbox.close();
    readFileSync(file(), 'utf8').trim().split('\n').should.have.length(2);
    numbers(outbox).should.eql([2999]);
  });

  it('ages events by the time that passes, not by a clock that is set', async () => {
    const outbox = await open({ maxAge: 60_000 });
    await add(outbox, 0);
    await clock.tickAsync(40_000);
    await add(outbox, 1);
    clock.setSystemTime(Date.now() + 5 * HOUR);
    numbers(outbox).should.eql([0, 1]);
    await clock.tickAsync(30_000);
    numbers(outbox).should.eql([1]);
    outbox.dropped.should.equal(1);
    warnings.should.eql(['Events have waited over 60 s for the broker. The oldest are being dropped.']);
  });

  it('counts the time that Node-RED was down, also when the clock is put right late', async () => {
    await add(await open(), 0);
    clock.setSystemTime(Date.now() - HOUR);
    const outbox = await open({ maxAge: 60_000 });
    numbers(outbox).should.eql([0]);
    clock.setSystemTime(Date.now() + 2 * HOUR);
    numbers(outbox).should.eql([]);
  });

  it('saves what it held in memory once the disk works again', async () => {
    const outbox = await open();
    writeFileSync(inFolder('held'), 'in the way');
    for (const n of [0, 1, 2]) await add(outbox, n);
    outbox.remove(held(outbox)[0]);
    warnings.should.have.length(1);
    rmSync(inFolder('held'));
    await outbox.save();
    (outbox.diskFailure === undefined).should.be.true();
    numbers(await open()).should.eql([1, 2]);
  });

  it('leaves the file of a later release alone, and puts the events of one that it can read first', async () => {
    const later = lineOf({ format: 'stronglink-outbox', version: 2 });
    writeFileSync(inFolder('odd'), later);
    const outbox = await open({}, () => inFolder('odd'));
    await add(outbox, 7);
    await outbox.save();
    readFileSync(inFolder('odd'), 'utf8').should.equal(later);
    warnings.should.match([/from a later release/]);
    copyFileSync(FIXTURE, inFolder('odd'));
    await outbox.save();
    held(outbox)
      .map(({ topic }) => topic)
      .should.eql(['front-door/left', 'Вход/arrived', 'door/arrived']);
  });

  it('sends the rest of a file that has a damaged line, and says so', async () => {
    const outbox = await open();
    for (const n of [0, 1, 2]) await add(outbox, n);
    writeFileSync(file(), readFileSync(file(), 'utf8').replace('id 1', 'id ?'));
    numbers(await open()).should.eql([0, 2]);
    warnings.should.match([/has 1 damaged line/]);
  });
});
