import { readFileSync } from 'node:fs';
import { startGuarded } from '../nodes/admin/guarded';
import { allRoutes, OPEN_TO_READERS } from '../nodes/admin/support';
import { describeInBrowser } from '../support/browser';
import { MARKUP, openSidebar } from './sidebar-page';

const KEY = 'A1B2C3D4E5F6';
const ZEROS = '00'.repeat(16);
const TRAILER = 'FFFFFFFFFFFFFF078069FFFFFFFFFFFF';

/** A Classic 1K whose sector 1 has a key of its own, and holds markup and a value. */
const CARD = [
  ['0A0B0C0D000804000000000000000000', ZEROS, ZEROS, TRAILER],
  [
    Buffer.from('<b>members</b>..').toString('hex'),
    '640000009BFFFFFF6400000005FA05FA',
    ZEROS,
    `${KEY}08778F69${KEY}`,
  ],
  ...Array(14).fill([ZEROS, ZEROS, ZEROS, TRAILER]),
]
  .flat()
  .join('\n');

const FLOWS = [
  { id: 'tab', type: 'tab', label: 'Flow' },
  { id: 'door', type: 'stronglink-reader', name: MARKUP, port: 'simulator', model: 'SL500A' },
  { id: 'gone', type: 'stronglink-reader', name: 'Gate', port: `${__filename}.missing` },
  { id: 'ring', type: 'stronglink-keys', name: 'Members' },
  { id: 'tags', type: 'stronglink-list', name: 'Staff' },
  { id: 'purse', type: 'stronglink-purse', z: 'tab', x: 300, y: 40, reader: 'door', wires: [[]] },
];

describeInBrowser('the RFID sidebar', () => {
  let red, editor, page, part, shows, press, toggle;
  const ask = (route, body) => red.call('admin', `stronglink/readers/door/${route}`, body);
  const sectionsIn = ({ part }) => part('section').locator('> summary:visible').allTextContents();

  async function place(order, uid) {
    await ask('simulator', { operation: 'remove' });
    await shows('present', 'No tag is on the reader.');
    await ask('simulator', order);
    await shows('present', uid);
  }

  before(async () => {
    red = await startGuarded({ flows: FLOWS, credentials: { ring: { keys: `FFFFFFFFFFFF\n${KEY}` } } });
    editor = await openSidebar(red);
    ({ page, part, shows, press, toggle } = editor);
  });
  afterEach(() => editor.errors.should.eql([]));
  after(async () => {
    await editor?.close();
    await red?.stop();
  });

  it('has the tag first, and the tools for trouble last', async () => {
    for (const name of ['lists', 'simulator']) await part(name).waitFor();
    (await sectionsIn(editor)).should.eql([
      'Tag contents',
      'Write records',
      'Restore a dump',
      'Simulated tags',
      'Tag lists',
      'Purse journal',
      'Reader check',
      'Recent arrivals',
      'Connection',
      'Trace',
    ]);
  });

  it('shows the state of each reader, and its name as text', async () => {
    await shows('phase', 'Connected');
    await shows('state', 'SL500A · 115200 baud');
    (await part('readers').locator('option').allTextContents()).should.eql([MARKUP, 'Gate']);
    await part('readers').selectOption('gone');
    await shows('phase', 'Disconnected');
    await shows('problems', 'does not exist');
    (await part('simulator').isVisible()).should.be.false();
    await part('readers').selectOption('door');
  });

  it('places and removes a tag from the keyboard, and copies its UID without navigator.clipboard', async () => {
    await part('chips')
      .locator('optgroup[label="Ultralight, NTAG"]')
      .getByText('NTAG215')
      .waitFor({ state: 'attached' });
    await part('place').press('Enter');
    await shows('present', '12345678Mifare Classic 1K');
    await part('simulator').getByRole('button', { name: 'Remove 12345678' }).press('Enter');
    await shows('present', 'No tag is on the reader.');
    await toggle('arrivals');
    await page.evaluate(() => {
      Object.defineProperty(navigator, 'clipboard', { value: undefined });
      document.addEventListener(
        'copy',
        ({ target }) => (window.copied = target.value.slice(target.selectionStart, target.selectionEnd)),
      );
    });
    await press('Copy', 'arrivals');
    await shows('arrivals', 'Copied');
    (await page.evaluate('window.copied')).should.equal('12345678');
  });

  it('names the tag on the reader in a list, and then calls it by that name, as text', async () => {
    await place({ data: CARD }, '0A0B0C0D');
    await press('Add 0A0B0C0D');
    await page.keyboard.insertText(MARKUP);
    await page.keyboard.press('Enter');
    await shows('present', `${MARKUP}0A0B0C0D`);
  });

  it('maps the memory with the chosen key ring, and shows no key', async () => {
    await press('Read');
    await toggle('memory');
    await shows('role-unreadable', /^4.*unreadable$/);
    await part('keys').selectOption({ label: 'Members' });
    await press('Read');
    await shows('role-value', '= 100');
    const sector = await part('sector').nth(1).innerText();
    sector.should.containEql('<b>members</b>');
    sector.should.containEql('Blocks 4 to 6 – either key: read, decrement; key B: write, increment.');
    sector.should.containEql('** ** ** ** ** ** 08 77 8F 69 ** ** ** ** ** **');
    (await part('sector').nth(2).innerText()).should.containEql('access as in sector 0');
  });

  it('shows the progress of a read, which can be cancelled', async () => {
    // The answer is held back, as a real reader's slowness would.
    await page.route('**/dump', (route) => route.fetch(), { times: 1 });
    await press('Download');
    await page.locator('.stronglink-sb-progress[value]').waitFor();
    await press('Cancel');
    await part('progress').waitFor({ state: 'hidden' });
  });

  it('downloads a dump', async () => {
    await part('format').selectOption('eml');
    const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
    download.suggestedFilename().should.equal('0A0B0C0D.eml');
    readFileSync(await download.path(), 'utf8')
      .trim()
      .toUpperCase()
      .should.equal(CARD.toUpperCase());
  });

  it('traces frames by name, with keys masked and idle polls folded', async () => {
    await toggle('trace');
    await shows('idle', /idle polls: \d+/);
    await press('Read');
    await shows('frame', /login \(0702\) ok→ 6[01] 04( \*\*){6}/);
    (await part('root').innerText()).replaceAll(' ', '').should.not.containEql(KEY);
    await toggle('trace');
  });

  it('shows records decoded and as text, and a password only on request', async () => {
    await place({ tagType: 'ntag215', uid: '04010203040506' }, '04010203040506');
    const records = [
      { recordType: 'wifi', ssid: '<b>Guests</b>', password: 'open sesame' },
      { recordType: 'contact', name: MARKUP, phone: '+1 555 0100' },
      { recordType: 'android-app', data: 'com.example.app' },
    ];
    await ask('write', { records });
    await press('Read');
    await shows('contents', '04010203040506NTAG215');
    await shows('record', 'Android appcom.example.app');
    await shows('record', `ContactFull name${MARKUP}Phone+1 555 0100`);
    await shows('record', 'Network<b>Guests</b>SecurityWPA2');
    (await part('root').textContent()).should.not.match(/sesa|esam|open s/);
    await press('Show');
    await shows('secret', 'open sesame');
    (await part('root').locator('img, b').count()).should.equal(0);
  });

  it('carries on after a deploy', async () => {
    await red.call(
      'admin',
      'flows',
      FLOWS.map((node) => (node.id === 'door' ? { ...node, model: 'SL015B' } : node)),
    );
    await shows('state', 'SL015B');
    await press('Place');
    await shows('present', 'E004010012345678');
    await shows('record', MARKUP);
  });

  describe('for a user who may only read', () => {
    let viewer;
    const asked = [];
    const record = (who, { page }) =>
      page.on('request', (request) => asked.push(`${who} ${request.url().split('/stronglink/')[1]}`));

    before(async () => {
      await page.evaluate('RED.sidebar.show("info")');
      viewer = await openSidebar(red, 'viewer', { locale: 'de' });
    });
    after(() => viewer?.close());

    it('shows the connection, no other view and no tag, and says why', async () => {
      await viewer.shows('phase', 'Verbunden');
      await viewer.shows('remark', 'Berechtigung stronglink.write');
      (await sectionsIn(viewer)).should.eql(['Verbindung']);
      (await viewer.part('root').locator('button:visible, input').count()).should.equal(0);
      (await viewer.part('root').textContent()).should.not.match(/E004010012345678|0A0B0C0D|Staff/);
    });

    it('asks only for the state, while a sidebar that is out of sight asks for nothing', async () => {
      record('hidden', editor);
      record('viewer', viewer);
      for (let round = 0; round < 2; round++) await viewer.page.waitForRequest('**/stronglink/readers');
      [...new Set(asked.filter((line) => !line.endsWith('undefined')))].should.eql(['viewer readers']);
      viewer.errors.should.eql([]);
    });

    it('is refused every route that touches a tag, a list or the journal', async () => {
      const answers = await viewer.page.evaluate(
        (routes) =>
          Promise.all(
            routes.map(({ method, path }) =>
              $.ajax({
                method,
                url: `stronglink/${path.replace('readers/:id', 'readers/door').replace(':id', 'tags')}`,
              }).then(
                () => `${method} ${path}`,
                ({ status }) => status,
              ),
            ),
          ),
        await allRoutes(),
      );
      answers
        .filter((answer) => answer !== 401)
        .sort()
        .should.eql(OPEN_TO_READERS.toSorted());
      answers.should.containEql(401);
    });
  });
});
