import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, withoutAnimations } from '../support/dialogs';
import { startNodeRed } from '../support/node-red';

const WATCH = { type: 'stronglink-watch', reader: 'sim', x: 200, y: 100, wires: [[], []] };
const FLOWS = [
  { id: 'tab', type: 'tab', label: 'Flow' },
  { id: 'sim', type: 'stronglink-reader', port: 'simulator' },
  { ...WATCH, id: 'outer', z: 'tab' },
  {
    id: 'gate',
    type: 'subflow',
    name: 'gate',
    in: [],
    out: [],
    status: { wires: [{ id: 'passer', port: 0 }] },
  },
  { ...WATCH, id: 'inner', z: 'gate' },
  { id: 'passer', type: 'status', z: 'gate', x: 200, y: 200, wires: [[]] },
  { id: 'one', type: 'subflow:gate', z: 'tab', x: 200, y: 200, wires: [] },
];

describeInBrowser('the watch node in the editor', () => {
  let red, page;
  before(async () => {
    red = await startNodeRed({ flows: FLOWS });
    ({ page } = await openEditor(red.url));
    await withoutAnimations(page);
  });
  after(() => red?.stop());

  it("shows its status in words, on a subflow's instance too", async () => {
    const label = (id) =>
      page.locator(`g#${id} .red-ui-flow-node-status-label`).filter({ hasText: /connected/ });
    for (const id of ['outer', 'one']) (await label(id).textContent()).should.equal('connected');
  });

  it('saves the choice to skip resting tags', async () => {
    const dialogs = dialogsOf(page);
    await dialogs.open('outer');
    await dialogs.field('Resting tags').selectOption('skip');
    await dialogs.done();
    (await dialogs.saved('outer')).resting.should.equal('skip');
  });
});
