// Every step is a key press. Node-RED's palette and context menu cannot place a node by keyboard, so the three
// nodes come through its Import dialog: as bare as from the palette, and not wired.
import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, withoutAnimations, withoutPainting } from '../support/dialogs';
import { startNodeRed } from '../support/node-red';

const MOST_TABS = 60;
const BARE_NODES = [
  { id: 'door', type: 'tab', label: 'Door' },
  { id: 'watch', type: 'stronglink-watch', z: 'door', x: 120, y: 100, wires: [[], []] },
  { id: 'check', type: 'stronglink-check', z: 'door', x: 320, y: 100, wires: [[], []] },
  { id: 'lock', type: 'debug', z: 'door', x: 520, y: 100, active: true, tosidebar: true, wires: [] },
];

describeInBrowser('a door, by keyboard alone,', function () {
  this.bail(true);
  let red, page, errors, dialog;
  const press = (key) => page.keyboard.press(key);
  const type = (text) => page.keyboard.type(text);
  const button = (name) => page.getByRole('button', { name, exact: true });

  async function tabTo(target, key = 'Tab') {
    const element = await target.elementHandle();
    for (let presses = 0; presses < MOST_TABS; presses++) {
      if (await element.evaluate((each) => each === document.activeElement)) return;
      await press(key);
    }
    throw new Error(`${key} does not reach ${target}`);
  }

  async function activate(target, key?) {
    await tabTo(target, key);
    await press('Enter');
  }

  async function runAction(name) {
    await press('Control+Shift+p');
    await page.locator('#red-ui-actionList input:focus').waitFor();
    await type(name);
    await page.locator('#red-ui-actionList li.selected:visible', { hasText: name }).waitFor();
    await press('Enter');
  }

  async function edit(id) {
    await page.locator('#red-ui-workspace-chart:focus').waitFor();
    await press('Escape');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowLeft', ...(id === 'check' ? ['ArrowRight'] : [])])
      await press(key);
    (await page.evaluate('RED.view.selection().nodes[0].id')).should.equal(id);
    await press('Enter');
    await dialog.settled();
  }

  async function addConfig(field) {
    await activate(button(`${field}: add a new one`));
    const name = page.locator('#node-config-input-name');
    await name.waitFor();
    await dialog.settled();
    await tabTo(name);
  }

  async function confirm() {
    const closing = await dialog.tray().elementHandle();
    await press('Control+Enter');
    await page.waitForFunction((element) => !element.isConnected, closing);
  }

  before(async () => {
    red = await startNodeRed({ settings: { editorTheme: { codeEditor: { lib: 'ace' } } } });
    ({ page, errors } = await openEditor(red.url, { viewport: { width: 1366, height: 650 } }));
    await withoutAnimations(page);
    await withoutPainting(page);
    dialog = dialogsOf(page);
  });
  after(() => red?.stop());
  afterEach(() => errors.should.eql([]));

  it('gets its nodes and wires', async () => {
    await press('Control+i');
    await tabTo(page.locator('#red-ui-clipboard-dialog-import-text'));
    await page.keyboard.insertText(JSON.stringify(BARE_NODES));
    await press('End');
    await activate(page.locator('#red-ui-clipboard-dialog-ok:enabled'));
    await page.locator('#red-ui-workspace-chart:focus').waitFor();
    await press('Control+]');
    await page.locator('g#watch').waitFor();
    await press('Control+a');
    await runAction('Wire series');
    await page.locator('.red-ui-flow-link').nth(1).waitFor({ state: 'attached' });
  });

  it('gets a reader, which is detected before the first deploy', async () => {
    await edit('watch');
    await addConfig('Reader');
    await dialog.sees('The reader has no port');
    await type('front');
    await activate(button('simulator'));
    await activate(button(/Detect/));
    await dialog.sees('Found: SL500F, 115200 baud');
    await dialog.sees('No tag is on the reader.');
    await confirm();
    await dialog.settled();
    await tabTo(dialog.field('Resting tags'));
    await press('ArrowDown');
    await confirm();
    (await dialog.saved('watch')).resting.should.equal('skip');
  });

  it('gets a list, and is deployed', async () => {
    await edit('check');
    await addConfig('List');
    await type('Members');
    await confirm();
    await dialog.settled();
    await confirm();
    await press('Control+d');
    await page.locator('g#watch').getByText('connected', { exact: true }).waitFor();
  });

  it('refuses a tag until it is added in the sidebar, and then lets it in', async () => {
    await runAction('Show RFID sidebar');
    await activate(button('Place'));
    await page.locator('g#check').getByText('unknown').waitFor();
    await activate(page.getByRole('button', { name: /^Add [0-9A-F]{8}/ }).first());
    await type('Cleaning');
    await press('Enter');
    await button('Edit Cleaning').waitFor();

    await activate(page.getByRole('button', { name: /^Remove/ }).first(), 'Shift+Tab');
    await page.locator('g#watch').getByText('connected', { exact: true }).waitFor();
    await activate(button('Place'));
    await page.locator('g#check').getByText('allowed').waitFor();
    await press('Control+g');
    await press('d');
    await page.locator('.red-ui-debug-msg', { hasText: 'stronglink/front/arrived' }).waitFor();
    (await page.locator('.red-ui-debug-msg').count()).should.equal(1);
  });
});
