// The example in real Node-RED behind a login: its buttons, the node's dialog, and the journal in the sidebar.
import { readFileSync } from 'node:fs';
import { readExample } from '../examples/example';
import { startGuarded } from '../nodes/admin/guarded';
import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, withoutAnimations } from '../support/dialogs';

const FLOWS = readExample('prepaid-purse');
const idOf = (name) => FLOWS.find((node) => node.name === name).id;

describeInBrowser('the purse in the editor', () => {
  let red, editor, page, dialogs;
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
    await withoutAnimations(page);
    dialogs = dialogsOf(page);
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

  it('gives the journal as a CSV file, to those who may write', async () => {
    await page.evaluate('RED.sidebar.show("stronglink")');
    const downloading = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download CSV' }).click();
    const download = await downloading;
    download.suggestedFilename().should.equal('purse-journal.csv');
    readFileSync(await download.path(), 'utf8').should.match(
      /^\uFEFFnumber,.*,credit,50,,made,10,60,no\r\n$/s,
    );
    await page.getByText('Transactions saved: 5. Still open: 0.').waitFor();
    for (const user of [undefined, 'viewer'])
      (await red.call(user, 'stronglink/purse/journal')).status.should.equal(401);
  });

  it("shows the fields of each operation, and keeps the transaction's id apart from the node's", async () => {
    const id = await dialogs.add('purse', { reader: idOf('till') });
    await dialogs.open(id);
    for (const [operation, fields] of [
      ['balance', 'sector'],
      ['create', 'amount transactionId sector confirm'],
      ['credit', 'amount transactionId sector'],
      ['debit', 'amount minimum transactionId sector'],
    ]) {
      await dialogs.field('Operation').selectOption(operation);
      await dialogs.showsFields(`operation ${fields} uid wait keys keyType`);
    }
    await dialogs.field('Amount').fill('-1');
    await dialogs.sees('amount must be a whole number from 0');
    await dialogs.field('Amount').fill('150');
    await dialogs.chooseType('transactionId', 'str');
    await dialogs.field('Transaction id').fill('A1');
    await dialogs.sees('each card is changed only once');
    await dialogs.done();
    (await dialogs.saved(id)).should.match({ id, operation: 'debit', amount: '150', transactionId: 'A1' });
    await page.locator('#red-ui-workspace-chart').getByText('debit 150').waitFor();
  });
});
