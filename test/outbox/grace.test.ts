// The clock stands still, so whatever reaches the disk has not waited for it.
import { install } from '@sinonjs/fake-timers';
import { Delivery } from '../../src/outbox/delivery';
import { Outbox } from '../../src/outbox/outbox';
import { useFolder } from '../store/support';

describe('an event is written without waiting for an acknowledgement', () => {
  const path = useFolder();
  const owner = { limit: 10, maxAge: 0, warn() {}, log() {}, onChange() {} };
  const open = () => Outbox.open(() => path('outbox'), owner);
  const send = (id) => delivery.send({ id, topic: 'door/arrived', payload: id });
  let clock, delivery, answers;

  beforeEach(async () => {
    clock = install({ toFake: ['performance', 'setTimeout', 'clearTimeout', 'setInterval'] });
    const host = { prefix: 'site', birthTopics: [], retained: () => new Map(), onChange() {} };
    delivery = new Delivery({ ...host, outbox: await open() });
    answers = [];
  });
  afterEach(() => clock.uninstall());

  async function connect({ isAnswering }) {
    delivery.up({ window: 20, publish: (_publication, answer) => answers.push(answer) });
    if (!isAnswering) return;
    const taken = send('first');
    answers[0]();
    await taken;
  }

  it('while the broker is down', async () => {
    await send('a');
    (await open()).size.should.equal(1);
  });

  it('on a connection that has acknowledged nothing yet', async () => {
    await connect({ isAnswering: false });
    await send('a');
    [answers.length, (await open()).size].should.eql([1, 1]);
  });

  it('when an earlier one is overdue', async () => {
    await connect({ isAnswering: true });
    const overdue = send('a');
    clock.tick(50);
    await overdue;
    await send('b');
    [answers.length, (await open()).size].should.eql([3, 2]);
  });

  it('when the connection breaks under it', async () => {
    await connect({ isAnswering: true });
    const safe = send('a');
    delivery.down({ kind: 'closed' });
    await safe;
    (await open()).size.should.equal(1);
  });
});
