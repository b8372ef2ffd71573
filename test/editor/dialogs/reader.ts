import { join } from 'node:path';
import { CONFIGS, dialog, red } from './session';

export function reader() {
  it("shows a model's own settings, and why Detect failed", async () => {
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

  it('detects a deployed reader whose port is an environment variable', async () => {
    await dialog.open('variable');
    await dialog.press('Detect');
    await dialog.sees('Found: SL500F');
    await dialog.done();
  });
}
