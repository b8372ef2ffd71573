import { dialog, HOSTILE, openNew, page } from './session';

export function fields() {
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
    (await dialog.shownFields()).should.eql(['command', 'flags', 'uid', 'block']);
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

  it("follow the manage node's operation, and check its hours", async () => {
    const id = await openNew('manage');
    await dialog.field('Operation').selectOption('import');
    await dialog.showsFields('operation data replace idFormat');
    await dialog.field('Operation').selectOption('learn');
    await dialog.showsFields('operation entryName enabled groups validFrom validUntil hours data wait');
    (await dialog.field("Tag's name").getAttribute('placeholder')).should.equal(
      'empty: from msg.payload.name',
    );
    await dialog.field('Hours').fill('Mon 9-5');
    await dialog.sees('which time is am and which pm');
    await dialog.done();
    (await dialog.isValid(id)).should.be.false();
  });

  it("follow the purse's operation, and keep the transaction's id apart from the node's", async () => {
    const id = await openNew('purse');
    for (const [operation, fields] of [
      ['balance', 'sector'],
      ['create', 'amount transactionId sector confirm'],
      ['credit', 'amount transactionId sector'],
      ['debit', 'amount minimum transactionId sector'],
    ]) {
      await dialog.field('Operation').selectOption(operation);
      await dialog.showsFields(`operation ${fields} uid wait keys keyType`);
    }
    await dialog.field('Amount').fill('-1');
    await dialog.sees('amount must be a whole number from 0');
    await dialog.field('Amount').fill('150');
    await dialog.sees(/^from msg.payload.id$/);
    await dialog.chooseType('transactionId', 'str');
    await dialog.field('Transaction id').fill('A1');
    await dialog.sees('each card is changed only once');
    await dialog.done();
    (await dialog.saved(id)).should.match({ id, operation: 'debit', amount: '150', transactionId: 'A1' });
    await page.locator(`[id="${id}"]`).getByText('debit 150').waitFor();
  });
}
