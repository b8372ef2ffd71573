import { ALL_TYPES } from './layout';
import { openAs, red } from './session';

const REFUSAL = 'Dazu ist die Berechtigung stronglink.write nötig.';

export function readOnly() {
  let editor, dialog;
  before(async () => {
    editor = await openAs('viewer', 'de');
    ({ dialog } = editor);
  });
  after(() => editor?.close());
  afterEach(() => dialog.cancelAll());

  it('sees labels and statuses on the canvas', async () => {
    const read = editor.page.locator('[id="reading"]');
    await read.getByText('Blöcke lesen').waitFor();
    await read.getByText('verbunden').waitFor();
  });

  for (const type of ALL_TYPES) {
    it(`opens the ${type} node's dialog, which fits and asks for nothing forbidden`, async () => {
      await dialog.openFresh(type);
      (await dialog.flaws()).should.eql([]);
      editor.errors.should.eql([]);
    });
  }

  it('is not sent the keys of a ring', async () => {
    await dialog.open('ring');
    await dialog.sees('Eine Liste ist gespeichert');
    (await (await red.call('viewer', 'credentials/stronglink-keys/ring')).json()).should.eql({
      has_keys: true,
    });
  });

  it('sees the ports, and is told why the buttons that use one do not work', async () => {
    await dialog.open('sim');
    await dialog.tray().getByRole('button', { name: 'simulator' }).waitFor();
    await dialog.press('Erkennen');
    await dialog.sees(REFUSAL);
    await dialog.cancelAll();
    await dialog.open('watching');
    await dialog.press('Tag auf dem Leser übernehmen');
    await dialog.sees(REFUSAL);
    editor.errors.splice(0).should.matchEach(/401/);
  });
}
