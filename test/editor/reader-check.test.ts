import { startGuarded } from '../nodes/admin/guarded';
import { describeInBrowser } from '../support/browser';
import { MARKUP, openSidebar } from './sidebar-page';

const KEY = 'A1B2C3D4E5F6';
const FLOWS = [
  { id: 'door', type: 'stronglink-reader', name: 'Door', port: 'simulator', model: 'SL025' },
  { id: 'gone', type: 'stronglink-reader', name: 'Gate', port: `/nowhere/${MARKUP}` },
  { id: 'ring', type: 'stronglink-keys', name: 'Members' },
];

describeInBrowser('the reader check in the sidebar', () => {
  let red, editor, page, view;
  const press = (name) => view.getByRole('button', { name, exact: true }).click();
  const findings = async () => {
    await view.getByRole('textbox', { name: 'Report' }).waitFor();
    return (await view.getByRole('listitem').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
  };

  async function openFor(id) {
    await page.locator('.stronglink-sb-readers').selectOption(id);
    await page.locator('.stronglink-sb-check:not([open]) > summary').click();
  }

  before(async () => {
    red = await startGuarded({ flows: FLOWS, credentials: { ring: { keys: KEY } } });
    editor = await openSidebar(red);
    page = editor.page;
    view = page.locator('.stronglink-sb-check');
  });
  afterEach(() => editor.errors.should.eql([]));
  after(async () => {
    await editor?.close();
    await red?.stop();
  });

  it('waits for a tag, can be cancelled, and gives a report to copy that holds no key', async () => {
    await openFor('door');
    await press('Check');
    await view.getByText('Lay a tag on the reader').waitFor();
    await press('Cancel');
    await press('Check');
    await red.call('admin', 'stronglink/readers/door/simulator', { uid: '0A0B0C0D' });
    const shown = await findings();
    shown.slice(0, 2).should.match([/^Reader works SL025/, /^Tags works 0A0B0C0D/]);
    shown[3].should.match(/^Memory works 64 blocks.* 0 unreadable/);

    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await press('Copy');
    await view.getByRole('button', { name: 'Copied' }).waitFor();
    const copied = await page.evaluate('navigator.clipboard.readText()');
    copied.should.match(
      /^node-red-contrib-stronglink \d[^]*Reply times[^]*\nlogin +\d+[^]*Nothing failed\.$/,
    );
    copied.should.not.containEql('FFFFFFFFFFFF');
  });

  it('uses the chosen key ring, and hides its keys', async () => {
    await view.getByRole('combobox').selectOption('ring');
    await press('Check');
    (await findings())[3].should.not.match(/ 0 unreadable/);
    (await view.getByRole('textbox').inputValue()).should.not.containEql(KEY);
  });

  it('says, as text, why a reader cannot be reached', async () => {
    await openFor('gone');
    await press('Check');
    (await findings()).should.match([/^Reader failed DISCONNECTED: Cannot open \/nowhere\/<img src=x/]);
  });
});
