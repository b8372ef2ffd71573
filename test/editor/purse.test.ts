// The example in real Node-RED behind a login: its buttons, and the journal in the sidebar.
import { readFileSync } from 'node:fs';
import { readExample } from '../examples/example';
import { startGuarded } from '../nodes/admin/guarded';
import { describeInBrowser, openEditor } from '../support/browser';

const FLOWS = readExample('prepaid-purse');
const idOf = (name) => FLOWS.find((node) => node.name === name).id;

describeInBrowser('the purse in the editor', () => {
  let red, editor, page;
  const shown = (text, count = 1) =>
    page
      .locator('.red-ui-debug-msg')
      .filter({ hasText: text })
      .nth(count - 1)
      .waitFor();

  async function press(button, text) {
    (await red.call('admin', `inject/${idOf(button)}`, {})).status.should.equal(200);
    await shown(text);
  }

  before(async () => {
    red = await startGuarded({ flows: FLOWS });
    editor = await openEditor(`${red.url}/?access_token=${red.tokens.admin}`);
    ({ page } = editor);
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
  });

  it('runs the example, which has no Function node, until the money is gone', async () => {
    FLOWS.map(({ type }) => type).should.not.containEql('function');
    await page.evaluate('RED.sidebar.show("debug")');
    await press('Place a card', 'holds no purse');
    await press('Issue with 100', 'balance: 100,');
    for (const left of [70, 40, 10]) await press('Pay 30', `balance: ${left},`);
    await press('Pay 30', 'below the minimum of 0');
    await press('Top up 50', 'balance: 60,');
  });

  it("shows the card's balance in the sidebar", async () => {
    await page.evaluate('RED.sidebar.show("stronglink")');
    await page.getByRole('button', { name: 'Read', exact: true }).click();
    await page.locator('.stronglink-sb-balance').getByText('Balance: 60').waitFor();
  });

  it('gives the journal as a CSV file', async () => {
    const downloading = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download CSV' }).click();
    const download = await downloading;
    download.suggestedFilename().should.equal('purse-journal.csv');
    readFileSync(await download.path(), 'utf8').should.match(
      /^\uFEFFnumber,.*,credit,50,,made,10,60,no\r\n$/s,
    );
    await page.getByText('Transactions saved: 5. Still open: 0.').waitFor();
  });
});
