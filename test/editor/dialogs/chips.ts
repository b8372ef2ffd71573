import { CHIPS } from '../../../src/tags/chips';
import { dialog, openNew, page } from './session';

export function chips() {
  it("are offered by label and family in the simulator's dialog, and saved as codes", async () => {
    const id = await openNew('simulator');
    const list = dialog.field('Tag type');
    (await list.locator('optgroup option').allTextContents()).should.containDeep(
      CHIPS.map(({ label }) => label),
    );
    (await list.locator('optgroup[label="Mifare Classic"] option').allTextContents()).should.eql([
      'Mifare Classic Mini',
      'Mifare Classic 1K',
      'Mifare Classic 4K',
    ]);
    await list.selectOption({ label: 'Mifare Classic 4K' });
    await dialog.done();
    (await dialog.saved(id)).tagType.should.equal('mifare-classic-4k');
    await page.locator(`[id="${id}"]`).getByText('place Mifare Classic 4K').waitFor();
  });

  it("are named in the watch node's filter with all that a type lets through", async () => {
    const id = await openNew('watch');
    const family = (name) => dialog.tray().getByRole('group', { name, exact: true });
    const named = await dialog.row('tagTypes').locator('.stronglink-set label').allTextContents();
    const typed = CHIPS.filter(({ type }) => type !== 'unknown').map(({ label }) => label);
    named.join(', ').split(', ').should.containDeep(typed);
    await family('ISO 15693').getByLabel('ICODE SLIX2').check();
    await family('Ultralight, NTAG').getByLabel('Mifare Ultralight,').check();
    await dialog.sees(/These pass too: NTAG203, /);
    await family('Whatever the chip').getByLabel('any ISO 14443B').check();
    await dialog.done();
    (await dialog.saved(id)).tagTypes.should.eql(['mifare-ultralight', 'icode-sli', 'iso14443b']);
    await page.locator(`[id="${id}"]`).getByText('watch Mifare Ultralight +2').waitFor();
  });
}
