import { dialog, openNew, page, red } from './session';

export function watch() {
  it("shows its status in words, on a subflow's instance too", async () => {
    const label = (id) =>
      page.locator(`g#${id} .red-ui-flow-node-status-label`).filter({ hasText: /connected/ });
    for (const id of ['watching', 'instance']) (await label(id).textContent()).should.equal('connected');
  });

  it('adds the tag on the reader to its filter, once', async () => {
    const tag = { operation: 'place', tagType: 'ntag213', uid: '04A1B2C3D4E5F6' };
    await red.call('admin', 'stronglink/readers/sim/simulator', tag);
    await openNew('watch');
    await dialog.field('UIDs').fill('01020304');
    for (const press of ['adds it', 'does not add it twice']) {
      await dialog.press('Use the tag on the reader');
      await dialog.sees('04A1B2C3D4E5F6 (NTAG213) is in the list.');
      (await dialog.field('UIDs').inputValue()).should.equal('01020304\n04A1B2C3D4E5F6', press);
    }
    await dialog.cancelAll();
    await dialog.open('sim');
    await dialog.press('Detect');
    await dialog.sees('Tag: 04A1B2C3D4E5F6 (NTAG213)');
  });
}
