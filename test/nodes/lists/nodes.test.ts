import { writeFileSync } from 'node:fs';
import { helper } from '../../support/flow';
import { failureOf, until } from '../../support/rig';
import { useListFlow } from './support';

const [A, B] = ['AAAAAAAA', 'BBBBBBBB'];
const statusOf = (id) =>
  helper
    .getNode(id)
    .status.getCalls()
    .findLast(({ thisValue }) => thisValue.id === id)?.args[0];
const isLearning = () => statusOf('manage')?.text === 'stronglink.listStatus.learning';

describe('the nodes of a tag list', () => {
  const { path, load } = useListFlow();

  it('check a tapped tag, and keep what the watch node gave', async () => {
    const flow = await load([
      { id: 'watch', type: 'stronglink-watch', hold: 0, wires: [['check'], ['check', 'sink']] },
    ]);
    await flow.manage('set', { uid: A, name: 'Ann', groups: 'staff', data: { room: 1 } });
    flow.simulator.place({ tagType: 'mifare-classic-1k', uid: A });
    const { payload, tag } = await until(() => flow.received[1]);
    payload.should.have.properties({
      uid: A,
      allowed: true,
      name: 'Ann',
      groups: ['staff'],
      data: { room: 1 },
    });
    payload.should.have
      .properties({ event: 'arrived', reader: 'door', type: 'mifare-classic-1k' })
      .and.not.have.property('reason');
    tag.uid.should.equal(A);
    flow.simulator.remove();
    await until(() => flow.received[2]);
    (await flow.manage('log')).events.should
      .match([{ uid: A, allowed: true, name: 'Ann', reader: 'door' }])
      .and.have.length(1);
    flow.received.should.have.length(4);
    flow.denied.should.eql([]);
  });

  it('take the UID from the tag, the payload or a string, and believe no verdict that comes in', async () => {
    const { ask, manage, denied } = await load();
    await manage('set', { uid: A });
    (await ask('check', 'aa:aa:aa:aa')).allowed.should.be.true();
    (await ask('check', { uid: A, reason: 'old' })).should.not.have.property('reason');
    const { time, ...verdict } = await ask(
      'check',
      { uid: A, allowed: true, name: 'Ann' },
      { tag: { uid: B } },
    );
    verdict.should.eql({ uid: B, allowed: false, reason: 'unknown', groups: [], data: {} });
    Date.parse(time).should.be.approximately(Date.now(), 60_000);
    denied.should.have.length(1);
    for (const bad of [12345678, 'Ann', {}])
      (await failureOf(ask('check', bad))).code.should.equal('BAD_INPUT');
  });

  it('take the group from the editor alone, and admit nobody if its variable is empty', async () => {
    process.env.STRONGLINK_NO_GROUP = '';
    const groups = ['staff', '${STRONGLINK_NO_GROUP}'].map((group, n) => ({
      id: `c${n}`,
      type: 'stronglink-check',
      group,
    }));
    const { ask, manage } = await load(groups).finally(() => delete process.env.STRONGLINK_NO_GROUP);
    await manage('set', { uid: A, groups: ['bar'] });
    (await ask('c0', { uid: A, group: 'bar' })).reason.should.equal('wrong-group');
    (await ask('check', { uid: A, group: 'staff' })).allowed.should.be.true();
    (await failureOf(ask('c1', A))).message.should.match(/group is missing/);
  });

  it('set what is given, clear what is empty, and hand out copies', async () => {
    const { ask, manage } = await load([
      { id: 'guest', type: 'stronglink-manage', name: 'x', operation: 'set', entryName: 'Guest' },
    ]);
    (await manage('set', { uid: A, hours: 'Sat', validUntil: '31.01.2027' })).name.should.equal('');
    (await ask('guest', Date.now(), { tag: { uid: A } })).groups.push('admin');
    const entry = { uid: A, name: 'Guest', enabled: true, groups: [], validUntil: '2027-01-31', data: {} };
    (await manage('set', { uid: A, hours: null })).should.eql(entry);
    (await failureOf(manage('set', { uid: A, name: 'Ann', validFrom: '2028-01-01' }))).message.should.match(
      /before validFrom/,
    );
    (await ask('manage', 1)).should.eql({ entries: [entry] });
    for (const removed of [true, false]) (await manage('remove', { uid: A })).should.eql({ uid: A, removed });
  });

  it('learn the next unknown tag that is tapped, and no tag that rests', async () => {
    const { ask, manage } = await load();
    await manage('set', { uid: A });
    (await failureOf(manage('learn', { wait: 1 }))).code.should.equal('NO_TAG');
    const learning = manage('learn', { name: 'Bob' });
    await until(isLearning);
    for (const payload of [A, { uid: 'CCCCCCCC', resting: true }, { uid: 'CCCCCCCC', repeat: true }])
      await ask('check', payload);
    (await ask('check', B)).allowed.should.be.false();
    (await learning).should.have.properties({ uid: B, name: 'Bob' });
    (await ask('check', B)).allowed.should.be.true();
  });

  it('import a bare payload, and export under a safe name', async () => {
    const { ask, send } = await load([
      { id: 'in', type: 'stronglink-manage', operation: 'import', replace: true },
    ]);
    const result = await ask('in', Buffer.from(`uid;name\n${A};Ann\n4.5E+13;Bob\n`));
    result.should.match({ imported: 1, rejected: [{ row: 3, reason: /rounded/ }] });
    const { payload, filename } = await send('manage', { operation: 'export', format: 'json' });
    filename.should.equal('Our-members.json');
    await ask('in', { data: '3149642683', idFormat: 'decimal' });
    (await ask('check', B)).allowed.should.be.true();
    await ask('in', JSON.parse(payload));
    (await ask('manage', {})).entries.map(({ name }) => name).should.eql(['Ann']);
  });

  it("show a file's trouble in the status until it is mended", async () => {
    const { ask } = await load([], { file: 'tags.csv' });
    (await ask('check', A)).reason.should.equal('unknown');
    statusOf('check').should.match({ fill: 'red', text: 'stronglink.listStatus.file-missing' });
    writeFileSync(path('tags.csv'), `${A},Ann\n`);
    await until(() => statusOf('check').fill === 'green');
    (await ask('check', A)).name.should.equal('Ann');
    statusOf('check').text.should.equal('stronglink.listStatus.allowed');
  });

  it('do not fall back on another list when the variable for its file is empty', async () => {
    process.env.STRONGLINK_NO_FILE = '';
    const { ask } = await load([], { file: '${STRONGLINK_NO_FILE}' }).finally(
      () => delete process.env.STRONGLINK_NO_FILE,
    );
    (await failureOf(ask('check', A))).message.should.match(/^file is missing/);
  });

  it('admit nobody with a wrong time zone, or without a list', async () => {
    const { ask } = await load([{ id: 'lost', type: 'stronglink-check', list: '' }], {
      timezone: 'Europe/Atlantis',
    });
    (await failureOf(ask('check', A))).message.should.match(/^timezone must be/);
    (await failureOf(ask('lost', A))).message.should.match(/has no list/);
    statusOf('check').text.should.equal('stronglink.listStatus.misconfigured');
  });
});
