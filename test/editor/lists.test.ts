import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startGuarded } from '../nodes/admin/guarded';
import { describeInBrowser } from '../support/browser';
import { until } from '../support/rig';
import { MARKUP, openSidebar } from './sidebar-page';

const at = (y) => ({ z: 'tab', x: 200, y });
const OURS = [
  { id: 'tags', type: 'stronglink-list', name: 'Members', timezone: 'Europe/Berlin' },
  { id: 'check', type: 'stronglink-check', ...at(100), list: 'tags', group: 'staff', wires: [[], []] },
];
const tapOf = (uid) => ({
  id: uid,
  type: 'inject',
  ...at(40),
  props: [{ p: 'payload', v: uid, vt: 'str' }],
  wires: [['check']],
});
const FLOWS = [{ id: 'tab', type: 'tab', label: 'Flow' }, ...OURS, tapOf('12345678'), tapOf('08123456')];

describeInBrowser('tag lists in the editor', () => {
  let red, editor, page, part, shows;
  const comms = [];
  const control = (name) => part('lists').getByRole('button', { name, exact: true });
  const names = () => part('table').locator('td button').allTextContents();
  const tap = (uid) => red.call('admin', `inject/${uid}`, {});
  const ask = async (path, body?) => (await red.call('admin', `stronglink/lists/${path}`, body)).json();
  const choose = (text) =>
    part('transfer')
      .locator('[type=file]')
      .setInputFiles({ name: 'tags.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

  before(async () => {
    red = await startGuarded({ flows: FLOWS });
    editor = await openSidebar(red);
    ({ page, part, shows } = editor);
    await page.exposeFunction('heard', (message) => comms.push(message));
    await page.evaluate('RED.comms.subscribe("+/#", (...message) => heard(JSON.stringify(message)))');
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
  });
  afterEach(() => editor.errors.should.eql([]));

  it('add an unknown tag by keyboard, without a reader, and point out a random UID', async () => {
    await Promise.all([tap('08123456'), tap('12345678')]);
    await control('Add 08123456').press('Enter');
    await shows('entry-form', 'usually random');
    await page.keyboard.press('Escape');
    await control('Add 12345678').press('Enter');
    await page.keyboard.type(MARKUP);
    await page.keyboard.press('Enter');
    await shows('table', MARKUP);
    await control('Add 12345678').waitFor({ state: 'detached' });
    (await ask('names', { uids: ['12:34:56:78', '08123456'] })).should.eql({
      names: { 12345678: [{ list: 'Members', name: MARKUP }] },
    });
  });

  it('edit an entry, say what is wrong with it, and show the log', async () => {
    await control(`Edit ${MARKUP}`).click();
    const field = (label) => part('entry-form').getByLabel(label, { exact: true }).first();
    await field('Groups').fill('staff');
    await field('Property').fill('room');
    await field('Value').fill('B2');
    await field('Valid from').fill('01/02/2020');
    await control('Save').click();
    await shows('entry-form', 'ambiguous');
    await field('Valid from').fill('1.2.2020');
    await control('Save').click();
    await shows('table', /from 2020.02.01/);
    (await ask('tags/entries')).entries[0].data.should.eql({ room: 'B2' });
    await tap('12345678');
    await part('log').locator('summary').click();
    await shows('event', `${MARKUP} allowed`);
    await until(() => /status\/check[^}]*allowed/.test(comms.join()));
    comms.join().should.not.containEql('onerror');
  });

  it('preview an import of 10,000 entries before it changes anything', async () => {
    const rows = Array.from(
      { length: 10_000 },
      (_, n) => `${(0xa0000000 + n).toString(16)};Locker ${n};${'-'.repeat(40)}`,
    );
    await part('transfer').locator('summary').click();
    await choose(['uid;name;note', '4.5E+13;Lost;', ...rows].join('\n'));
    await shows('preview', 'To add: 10000');
    await shows('rejected', /Row 2: A spreadsheet has rounded/);
    await part('transfer').getByLabel('Remove entries not in the file').check();
    await shows('removed', MARKUP);
    (await ask('tags/state')).count.should.equal(1);
    await control('Import').click();
    await shows('entries', '1–10 of 10000');
  });

  it('sort, page, search, remove and export', async () => {
    await control('Name').click();
    await control('Next').click();
    (await names())[0].should.equal('Locker 9989');
    await part('lists').getByRole('searchbox', { name: 'Search' }).fill('a0:00:00:0b');
    (await names()).should.eql(['Locker 11']);
    for (const name of ['Edit Locker 11', 'Remove', 'Really remove']) await control(name).click();
    await shows('entries', 'No entry matches.');
    const [download] = await Promise.all([page.waitForEvent('download'), control('Export CSV').click()]);
    download.suggestedFilename().should.equal('Members.csv');
    readFileSync(await download.path(), 'utf8')
      .should.startWith('\uFEFFuid,')
      .and.containEql('A0:00:00:0A,Locker 10,')
      .and.not.containEql('Locker 11,');
  });

  it('say which rows of a file are rejected, and why', async () => {
    const file = join(red.userDir, 'lockers.csv');
    writeFileSync(file, 'uid;name\n4.5E+13;Lost\nA0000001;Locker 1');
    await red.call('admin', 'flows', [{ id: 'filed', type: 'stronglink-list', name: 'Lockers', file }]);
    await shows('lists', /file are rejected:Row 2: A spreadsheet has rounded.*Locker 1/);
  });
});
