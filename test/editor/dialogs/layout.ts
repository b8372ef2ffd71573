import { definitionsFor } from '../../../nodes/definitions';
import { dialog, IS_EXHAUSTIVE, openAs, openNew } from './session';

export const ALL_TYPES = Object.keys(definitionsFor({} as never)).map((type) =>
  type.replace('stronglink-', ''),
);

const openFolds = () => dialog.tray().locator('details[open] > summary > b').allTextContents();

export function layout() {
  for (const type of ALL_TYPES) {
    it(`of a new ${type} node fits a small screen, with its folds closed and every input labelled`, async () => {
      await dialog.openFresh(type);
      (await dialog.flaws()).should.eql([]);
      (await openFolds()).should.eql([]);
    });
  }

  // German is tried by the user who may only read.
  (IS_EXHAUSTIVE ? it : it.skip)('fits in Chinese', async () => {
    const chinese = await openAs('admin', 'zh-CN');
    for (const type of ALL_TYPES) {
      await chinese.dialog.openFresh(type);
      (await chinese.dialog.flaws()).should.eql([], type);
      await chinese.dialog.cancelAll();
    }
    chinese.errors.should.eql([]);
    await chinese.close();
  });

  it('names what a fold holds, and opens it by keyboard', async () => {
    await openNew('info', {}, { folded: true });
    const summary = dialog.tray().locator('summary');
    (await summary.textContent()).should.equal('More settings UID, Wait (ms)');
    (await dialog.field('Wait (ms)').count()).should.equal(0);
    await summary.press('Enter');
    await dialog.field('Wait (ms)').waitFor();
    await dialog.field('Operation').selectOption('reader');
    await summary.waitFor({ state: 'hidden' });
  });

  for (const [why, type, properties, folds] of [
    ['a default, however it is spelt', 'read', { wait: '0x0', skipTrailers: 'false', uid: ' ' }, []],
    ['another value', 'purse', { sector: 2 }, ['More settings']],
    ['a value where there is no default', 'signal', { antenna: false }, ['More settings']],
    ['a lookup', 'read', { wait: '0', waitType: 'flow' }, ['More settings']],
    ['a variable', 'mqtt', { maxAge: '${AGE}' }, ['More settings']],
    ['an error', 'watch', { hold: 'long' }, ['More settings']],
    ['a key ring', 'ndef', { keys: 'ring' }, ['More settings']],
    ['a filter', 'watch', { uids: '01020304' }, ['Only these tags']],
  ] as const) {
    it(`${folds.length ? 'opens' : 'keeps closed'} a fold that holds ${why}`, async () => {
      await openNew(type, properties, { folded: true });
      (await openFolds()).should.eql(folds);
    });
  }

  it('opens a fold when a value in it comes into use, but not again once the user has closed it', async () => {
    await openNew('purse', { minimum: -500 }, { folded: true });
    (await openFolds()).should.eql([]);
    await dialog.field('Operation').selectOption('debit');
    (await openFolds()).should.eql(['More settings']);
    await dialog.tray().getByText('More settings').click();
    await dialog.field('Amount').fill('5');
    (await openFolds()).should.eql([]);
  });
}
