import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, faultsOnReopening, withoutAnimations } from '../support/dialogs';
import { startNodeRed } from '../support/node-red';

const EXAMPLES = join(__dirname, '../../examples');
const TYPES = 'watch info read write lock value purse signal command ndef dump simulator'.split(' ');
const HOSTILE = '<img src=x onerror="window.hacked=1">';

const config = (id, type, more = {}) => ({ id, type: `stronglink-${type}`, ...more });
const node = (id, type, more = {}) =>
  config(id, type, {
    z: 'tab',
    reader: 'sim',
    x: 200,
    y: 400,
    wires: type === 'watch' ? [[], []] : [[]],
    ...more,
  });

const CONFIGS = [
  config('sim', 'reader', { port: 'simulator' }),
  config('sl013', 'reader', { name: HOSTILE, port: 'simulator', model: 'sl013', baud: 19200, timeout: 300 }),
  config('typed', 'reader', { port: 'simulator', deviceId: [0, 0], technologies: 'iso15693, ISO14443A' }),
  config('variable', 'reader', { port: '${DEVICE}', timeout: '${TIMEOUT}' }),
  config('ring', 'keys'),
  config('bare-ring', 'keys'),
];
const BARE = TYPES.map((type) => node(`bare-${type}`, type));
const HAND_WRITTEN = [
  ['watch', { hold: 0, repeat: true, uids: ['04:a1:b2:c3', [1, 2, 3, 4]], tagTypes: 'ntag213', ndef: 'on' }],
  [
    'read',
    { block: 0, count: '0x03', encoding: 'TEXT', skipTrailers: 1, keys: 'ring', uid: '', uidType: 'msg' },
  ],
  ['write', { block: '${BLOCK}', data: [1, 2], pad: true, confirm: 'yes', wait: 'ms', waitType: 'flow' }],
  ['write', { target: 'afi', data: 16, name: '', keys: '' }],
  ['lock', { block: 'payload.n + 1', blockType: 'jsonata', confirm: 'ok', confirmType: 'msg', count: null }],
  ['signal', { led: true, pins: { PA3: false }, antenna: 'false', antennaType: 'bool' }],
  ['command', { command: 'RF_BEEP', time: 10, block: 4 }],
  ['command', { command: [{ command: 'getModel' }] }],
  ['ndef', { operation: 'write', records: 'two\nlines' }],
  ['ndef', { operation: 'write', records: [{ recordType: 'url', data: 'https://example.com' }] }],
  [
    'ndef',
    {
      operation: 'write',
      records: '["tel:1 2", {"recordType":"wifi","ssid":"x","security":"wpa2"}]',
      recordsType: 'json',
    },
  ],
  ['ndef', { operation: 'write', records: '{"recordType":"unknown","data":"00"}', recordsType: 'json' }],
].map(([type, fields], at) => node(`hand-${at}`, type, fields));

function exampleFlows() {
  const files = existsSync(EXAMPLES) ? readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' }) : [];
  return files
    .filter((file) => file.endsWith('.json'))
    .map((file) => JSON.parse(readFileSync(join(EXAMPLES, file), 'utf8')));
}

describeInBrowser('the dialogs', () => {
  let red, page, errors, dialog;

  async function deploy() {
    await page.locator('#red-ui-header-button-deploy').click();
    await page.waitForFunction(() => !RED.nodes.dirty());
  }

  async function openNew(type, properties = {}) {
    const id = await dialog.add(type, { reader: 'sim', ...properties });
    await dialog.open(id);
    return id;
  }

  before(async () => {
    red = await startNodeRed({
      flows: [{ id: 'tab', type: 'tab', label: 'Flow' }, ...CONFIGS, ...BARE, ...HAND_WRITTEN],
      credentials: { ring: { keys: 'A0A1A2A3A4A5\nB0B1B2B3B4B5' } },
      // Each dialog makes a code editor for the node's description, and the default one is slow to make.
      settings: { editorTheme: { codeEditor: { lib: 'ace' } } },
      env: { BLOCK: '4', DEVICE: 'simulator', TIMEOUT: '400' },
    });
    ({ page, errors } = await openEditor(red.url));
    page.setDefaultTimeout(20_000);
    await withoutAnimations(page);
    dialog = dialogsOf(page);
  });
  after(() => red?.stop());
  afterEach(() => errors.splice(0).should.eql([]));

  it('change nothing when opened and closed, however the node was written', async () => {
    (await faultsOnReopening(page, [...CONFIGS, ...BARE, ...HAND_WRITTEN])).should.eql([]);
  });

  it("show a newcomer a tag's UID in the debug pane", async () => {
    const watch = await dialog.add('watch');
    (await dialog.isValid(watch)).should.be.false();
    await dialog.open(watch);
    await page.locator('#node-input-btn-reader-add').click();
    await dialog.sees('The reader has no port');
    await dialog.settled();
    await dialog.showsFields('port model baud timeout pollInterval');
    await dialog.press('simulator');
    await dialog.field('Name').fill('door');
    await dialog.press('Detect');
    await dialog.sees('Found: SL500F, 115200 baud');
    await dialog.sees('No tag is on the reader.');
    await dialog.done();
    await dialog.done();
    const { reader } = await dialog.saved(watch);

    const simulator = await openNew('simulator', { reader });
    await dialog.field('Tag type').selectOption('ntag213');
    await dialog.field('UID').fill('04 a1 b2 c3 d4 e5 f6');
    await dialog.done();
    await page.evaluate(
      ([watch, simulator]) => {
        RED.nodes.import([
          { id: 'go', type: 'inject', z: 'tab', x: 50, y: 50, props: [], repeat: '', wires: [[]] },
          {
            id: 'show',
            type: 'debug',
            z: 'tab',
            x: 500,
            y: 50,
            active: true,
            tosidebar: true,
            complete: 'false',
          },
        ]);
        for (const [from, to] of [
          ['go', simulator],
          [watch, 'show'],
        ])
          RED.nodes.addLink({ source: RED.nodes.node(from), sourcePort: 0, target: RED.nodes.node(to) });
        RED.sidebar.show('debug');
      },
      [watch, simulator],
    );
    await deploy();
    const status = page.locator(`[id="${watch}"] .red-ui-flow-node-status-label`);
    await status.getByText('connected', { exact: true }).waitFor();
    await red.inject('go');
    const message = page.locator('.red-ui-debug-msg', { hasText: 'stronglink/door/arrived' });
    await message.getByText('04A1B2C3D4E5F6').first().waitFor();

    await dialog.open(watch);
    await dialog.field('UIDs').fill('01020304');
    for (const press of ['adds it', 'does not add it twice']) {
      await dialog.press('Use the tag on the reader');
      await dialog.sees('04A1B2C3D4E5F6 (ntag213) is in the list.');
      (await dialog.field('UIDs').inputValue()).should.equal('01020304\n04A1B2C3D4E5F6', press);
    }
    await dialog.done();
    await dialog.open(reader);
    await dialog.press('Detect');
    await dialog.sees('Tag: 04A1B2C3D4E5F6');
    await dialog.done();
  });

  it("show a model's own settings, and why Detect failed", async () => {
    await dialog.open('sim');
    await dialog.showsFields('port model baud technologies settleTime deviceId timeout pollInterval');
    await dialog.field('Model').selectOption('SL015B');
    await dialog.showsFields('port model baud ledPin ledLevel timeout pollInterval');
    const missingPort = join(red.userDir, 'no-such-port');
    await dialog.field('Port').fill(missingPort);
    await dialog.press('Detect');
    await dialog.tray().locator('.stronglink-note-error', { hasText: missingPort }).waitFor();
    await dialog.field('Port').fill('simulator');
    await dialog.field('Model').selectOption('auto');
    await dialog.done();
    (await dialog.saved('sim')).should.eql(CONFIGS[0]);
  });

  it('detect a deployed reader whose port is an environment variable', async () => {
    await dialog.open('variable');
    await dialog.press('Detect');
    await dialog.sees('Found: SL500F');
    await dialog.done();
  });

  it('take a choice from a property of the message', async () => {
    const id = await openNew('lock');
    await dialog.field('Confirm').selectOption({ label: 'from msg, context, env or JSONata…' });
    await dialog.sees('A message can allow permanent changes');
    await dialog.field('Confirm').last().fill('approved');
    await dialog.done();
    (await dialog.saved(id)).should.have.properties({ confirm: 'approved', confirmType: 'msg' });
  });

  it('fill in the defaults of a node from the palette', async () => {
    const lock = await dialog.saved(await dialog.add('lock', { reader: 'sim' }));
    lock.should.have.properties({ target: 'block', count: 1, confirm: false });
  });

  it("validate as one types, in the runtime's words, and label the node", async () => {
    const id = await openNew('read');
    await dialog.field('Block').pressSequentially('4.5');
    (await dialog.errors()).should.eql(['block must be a whole number from 0 to 2047, not "4.5".']);
    await dialog.done();
    (await dialog.isValid(id)).should.be.false();
    await dialog.open(id);
    await dialog.field('Block').fill('4');
    await dialog.field('Count').fill('3');
    await dialog.chooseType('wait', 'payload');
    await dialog.chooseType('uid', 'msg');
    await dialog.field('UID').fill('a..b');
    (await dialog.errors()).should.have.length(1);
    await dialog.field('UID').fill('wanted');
    await dialog.done();
    const saved = await dialog.saved(id);
    saved.should.have.properties({ block: '4', blockType: 'num', count: '3', uid: 'wanted', uidType: 'msg' });
    saved.should.not.have.property('wait');
    (await dialog.isValid(id)).should.be.true();
    await page.locator(`[id="${id}"]`).getByText('read 4–6').waitFor();
  });

  it('show the fields of the operation, warn, and keep a new key out of the flow', async () => {
    const id = await openNew('write');
    await dialog.showsFields('target block data encoding pad skipTrailers confirm uid wait keys keyType');
    await dialog.chooseType('data', 'str');
    await dialog.field('Data').fill('A0A1A2A3A4A5');
    await dialog.field('Target').selectOption('afi');
    await dialog.showsFields('target data encoding uid wait');
    (await dialog.errors()).should.eql(['data must be one byte for afi, not 6.']);
    await dialog.field('Target').selectOption('key');
    await dialog.field('Target').selectOption('block');
    (await dialog.field('Data').inputValue()).should.equal('A0A1A2A3A4A5');
    await dialog.field('Target').selectOption('key');
    await dialog.field('Confirm').selectOption('yes');
    await dialog.sees('Permanent changes will be made');
    await dialog.done();
    const saved = await dialog.saved(id);
    saved.should.have.properties({ target: 'key', confirm: true });
    saved.should.not.have.property('data');
    const imported = await dialog.add('write', { reader: 'sim', target: 'key', data: 'A0A1A2A3A4A5' });
    (await dialog.isValid(imported)).should.be.false();
  });

  it('mark what the reader cannot do, and show names as text', async () => {
    const id = await openNew('signal', { name: HOSTILE, beep: 100 });
    (await dialog.tray().getByText('cannot do this').count()).should.equal(2);
    await dialog.field('Reader').selectOption({ label: HOSTILE });
    await dialog.row('beep').locator('.stronglink-note-warning', { hasText: 'The SL013 cannot' }).waitFor();
    await dialog.field('LED').selectOption({ label: 'green – not on the SL013' });
    await dialog.done();
    await page.locator(`[id="${id}"]`).getByText(HOSTILE).waitFor();
    (await page.evaluate('"hacked" in window || $("img[src=x]").length')).should.equal(0);
  });

  it("build a command's form from its row, and drop the fields of the one before", async () => {
    const id = await openNew('command', { command: 'writeBlock', block: 4, data: '00' });
    await dialog.showsFields('command block data encoding');
    (await dialog.errors()).should.eql(['data must be 16 bytes long, not 1.']);
    await dialog.field('Command').selectOption('lockBlock');
    await dialog.showsFields('command flags uid block');
    await dialog.sees('This command is permanent');
    await dialog.field('Command').selectOption('login');
    await dialog.showsFields('command keyType block');
    await dialog.sees('Send it as msg.payload.key');
    await dialog.field('keyType').selectOption('B');
    await dialog.done();
    const saved = await dialog.saved(id);
    saved.should.have.properties({ command: 'login', keyType: 'B', block: 4 });
    saved.should.not.have.property('data');
  });

  it('keep a key list hidden, check it, and load one from a file', async () => {
    await dialog.open('ring');
    await dialog.sees('A list is stored');
    (await dialog.field('Keys').inputValue()).should.equal('');
    await dialog.field('Keys').fill('A0A1A2A3A4');
    (await dialog.errors()).should.eql(['The list holds no key yet.']);
    await dialog.done();
    (await dialog.isValid('ring')).should.be.false();

    await dialog.open('ring');
    const list = '# doors\nC0C1C2C3C4C5\nd0d1d2d3d4d5\n';
    const choosing = page.waitForEvent('filechooser');
    await dialog.press('Load a file');
    const buffer = Buffer.from(`\uFEFF${list.replaceAll('\n', '\r\n')}`, 'utf16le');
    await (await choosing).setFiles({ name: 'doors.keys', mimeType: 'text/plain', buffer });
    await dialog.sees('Keys in this list: 2');
    await dialog.done();
    (await dialog.isValid('ring')).should.be.true();
    (await dialog.saved('ring')).should.eql({
      id: 'ring',
      type: 'stronglink-keys',
      credentials: { keys: list },
    });
  });

  it('change nothing in the examples', async () => {
    const seen = new Set();
    const isNew = (each) => {
      const content = JSON.stringify({
        ...each,
        id: 0,
        z: 0,
        g: 0,
        x: 0,
        y: 0,
        wires: 0,
        name: 0,
        reader: 0,
      });
      return !seen.has(content) && seen.add(content);
    };
    const flows = exampleFlows();
    flows.should.not.be.empty();
    for (const flow of flows) {
      const ours = flow.filter(({ type }) => type.startsWith('stronglink-'));
      const placed = ours.map((each) => {
        const kept = Object.entries(each).filter(([name]) => name !== 'g');
        return {
          ...Object.fromEntries(kept),
          ...(each.z && { z: 'tab' }),
          ...(each.wires && { wires: each.wires.map(() => []) }),
        };
      });
      await page.evaluate(
        (nodes) => {
          RED.nodes.import(nodes).nodes.forEach(RED.editor.validateNode);
        },
        [...flow.filter(({ type }) => type === 'mqtt-broker'), ...placed],
      );
      (await faultsOnReopening(page, placed.filter(isNew))).should.eql([]);
      await page.evaluate((nodes) => nodes.forEach(({ id }) => RED.nodes.remove(id)), placed);
    }
  });

  it('speak German, also in a status', async () => {
    const german = await openEditor(red.url, { locale: 'de' });
    await withoutAnimations(german.page);
    const read = german.page.locator('[id="bare-read"]');
    await read.getByText('Blöcke lesen').waitFor();
    await read.getByText('verbunden').waitFor();
    await dialogsOf(german.page).open('bare-write');
    await german.page.getByLabel('Zugriffsrechte').first().waitFor();
    german.errors.should.eql([]);
  });
});
