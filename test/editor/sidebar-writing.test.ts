import { startGuarded } from '../nodes/admin/guarded';
import { describeInBrowser } from '../support/browser';
import { until } from '../support/rig';
import { MARKUP, openSidebar } from './sidebar-page';

const FLOWS = [{ id: 'desk', type: 'stronglink-reader', name: 'Desk', port: 'simulator', model: 'SL032' }];
const [A, B, C, D, E] = [...'ABCDE'].map((digit) => `04${digit.repeat(12)}`);

describeInBrowser('writing in the RFID sidebar', () => {
  let red, sidebar, page, part, shows, press, toggle;
  const ask = async (route, body = {}) =>
    (await red.call('admin', `stronglink/readers/desk/${route}`, body)).json();
  const held = async () => (await ask('contents')).ndef.records?.map(({ data }) => data);
  const isSeriesOver = async () => !(await ask('lease')).hasSeries;
  const typeLink = (text) => part('write').getByLabel('Address').fill(text);

  async function swapFor(uid, tagType = 'ntag213') {
    await ask('simulator', { operation: 'remove' });
    await ask('simulator', { uid, tagType });
    await shows('present', new RegExp(`^${uid}[^0]*$`));
  }

  async function startSeries(...ticks) {
    await press('Write to many…');
    for (const tick of ticks) await part('question').getByLabel(tick).check();
    await press('Start');
    await shows('series', 'Hold each tag');
  }

  before(async () => {
    red = await startGuarded({ flows: FLOWS });
    sidebar = await openSidebar(red);
    ({ page, part, shows, press, toggle } = sidebar);
    await toggle('write');
  });
  afterEach(() => sidebar.errors.should.eql([]));
  after(async () => {
    await sidebar?.close();
    await red?.stop();
  });

  it('puts a link on the sticker that is laid on the reader, and names it', async () => {
    await press('Write');
    await shows('warning', 'Fill in a record first.');
    await typeLink('example.com/a');
    await press('Write');
    await shows('write', 'Lay a tag on the reader.');
    await swapFor(A);
    await shows('done', `${A}Ultralight, NTAGWritten and verified.`);
    (await held()).should.eql(['https://example.com/a']);
  });

  it('shows as text what would be lost, and a second Enter agrees to nothing', async () => {
    await swapFor(B);
    await ask('write', { records: MARKUP });
    await part('write-once').press('Enter');
    await shows(
      'question',
      `${B}Ultralight, NTAGThis tag holds other records, which would be lost:Text · en${MARKUP}`,
    );
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');
    await part('question').waitFor({ state: 'hidden' });
    (await held()).should.eql([MARKUP]);
  });

  it('refuses a tag that was swapped in between the question and its answer', async () => {
    await press('Write');
    await shows('question', B);
    await swapFor(C);
    await press('Replace');
    await shows('warning', new RegExp(`${B}.*${C}|${C}.*${B}`));
    (await held()).should.eql([]);
  });

  it('spells out that formatting is for good before it formats', async () => {
    await swapFor(D, 'mifare-ultralight');
    await press('Write');
    await shows('question', 'cannot be undone: it sets the one-time page 3');
    (await ask('contents')).ndef.should.eql({ formatted: false });
    await press('Format and write');
    await shows('done', D);
    (await held()).should.eql(['https://example.com/a']);
  });

  it('writes to each tag until stopped, and replaces records only when told to', async () => {
    await typeLink('example.com/b');
    await startSeries();
    await shows('tap-resting', D);
    await shows('series-notice', 'Each tag that is tapped is being written.');
    await swapFor(C);
    await shows('tap-written', C);
    await swapFor(A);
    await shows('counts', 'Written: 1 · Skipped: 1 · Failed: 0');
    await press('Stop');
    await shows('series', 'Stopped.');
    (await held()).should.eql(['https://example.com/a']);
    await startSeries('Replace other records');
    await swapFor(B);
    await shows('tap-written', B);
    (await held()).should.eql(['https://example.com/b']);
  });

  it('ends a series when the sidebar is hidden, and at a deploy', async () => {
    await page.evaluate('RED.sidebar.show("info")');
    await until(isSeriesOver);
    await page.evaluate('RED.sidebar.show("stronglink")');
    await shows('series', 'Stopped, because this view was hidden.');
    await startSeries();
    await red.call('admin', 'flows', FLOWS);
    await shows('series', 'Stopped, because flows were deployed.');
  });

  it('restores a dump after saying what is lost, and locks only when told to', async () => {
    const choose = (text) =>
      part('restore')
        .locator('[type=file]')
        .setInputFiles({ name: `${MARKUP}.eml`, mimeType: 'text/plain', buffer: Buffer.from(text) });
    const pagesOf = async () => (await ask('contents')).memory.blocks.map(({ hex }) => hex);
    await swapFor(A);
    const dump = JSON.parse(atob((await ask('dump')).base64));
    Object.assign(dump.blocks, { 2: `${dump.blocks[2].slice(0, 4)}0080`, 10: 'C0FFEE00' });
    await swapFor(E);
    await toggle('restore');
    await choose('no dump');
    await part('warning', part('restore')).waitFor();
    await choose(JSON.stringify(dump));
    await press('Restore…');
    await shows('question', new RegExp(`${E}.*another tag, ${A}.*overwrite: 36.*never be changed again`));
    await press('Overwrite this tag');
    await shows('done', 'Left out, as perhaps permanent: blocks 2, 3');
    (await pagesOf()).should.match({ 2: /0000$/, 10: 'C0FFEE00' });
    await press('Restore…');
    await part('restore').getByLabel('Write these too').check();
    await press('Overwrite this tag');
    await shows('done', 'Blocks restored and verified');
    (await pagesOf())[2].should.endWith('0080');
    (await part('root').locator('img').count()).should.equal(0);
  });

  it('ends a series when the browser is gone', async () => {
    await startSeries();
    await sidebar.close();
    await until(isSeriesOver);
  });
});
