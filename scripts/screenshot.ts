// npm run screenshot: the README's picture of a flow and the sidebar, taken in real Node-RED as it is built.
import { mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { messageOf } from '../src/base/errors';
import { closeBrowser, findChromium, NO_BROWSER, openEditor } from './demo/browser';
import { startNodeRed, type NodeRed } from './demo/temporary-node-red';

const PICTURE = join(__dirname, '..', 'docs', 'images', 'editor.png');
const VIEWPORT = { width: 1400, height: 860 };
const SIDEBAR_WIDTH = 460;
const MAX_SIZE = 200_000;

const UID = '04A23B1A6C5D80';
const ENTRIES = [
  { uid: UID, name: 'Reception', groups: 'staff' },
  { uid: '5567232D', name: 'Cleaning service', hours: 'Mon-Fri 18:00-21:00' },
  { uid: '9C41E07B', name: 'Guest card 1', validUntil: '2030-01-31' },
  { uid: '3A90C4F2', name: 'Lost key fob', enabled: false },
];
const RECORDS = [
  'https://example.com/welcome',
  { recordType: 'wifi', ssid: 'Workshop', password: 'not a real one' },
];

function node(id: string, type: string, x: number, y: number, wires: string[][], more: object = {}): object {
  return {
    id,
    type,
    z: 'tab',
    x,
    y,
    wires,
    ...(/watch|signal/.test(type) && { reader: 'reader' }),
    ...more,
  };
}

const FLOWS = [
  { id: 'tab', type: 'tab', label: 'Door' },
  { id: 'reader', type: 'stronglink-reader', name: 'Front door', port: 'simulator', model: 'SL500F' },
  { id: 'members', type: 'stronglink-list', name: 'Members' },
  node('about', 'comment', 190, 60, [], { name: 'Let in the tags on the list' }),
  node('watch', 'stronglink-watch', 130, 200, [['check'], []]),
  node('check', 'stronglink-check', 340, 200, [['green', 'open'], ['red']], { list: 'members' }),
  node('open', 'debug', 580, 120, [], { name: 'open the door', active: true }),
  node('green', 'stronglink-signal', 570, 180, [[]], { led: 'green', duration: '500' }),
  node('red', 'stronglink-signal', 560, 280, [[]], { led: 'red', duration: '500' }),
];

async function showTag(red: NodeRed, page: Page): Promise<void> {
  const part = (name: string): Locator => page.locator(`.stronglink-sb-${name}`);
  await page.evaluate('RED.sidebar.show("stronglink")');
  const separator = await page.locator('#red-ui-sidebar-separator').boundingBox();
  await page.mouse.move((separator?.x ?? 0) + 3, VIEWPORT.height / 4);
  await page.mouse.down();
  await page.mouse.move(VIEWPORT.width - SIDEBAR_WIDTH, VIEWPORT.height / 4, { steps: 5 });
  await page.mouse.up();
  await page.locator('#red-ui-palette-search input').pressSequentially('stronglink');
  await page.locator('.red-ui-palette-node[data-palette-type=inject]').waitFor({ state: 'hidden' });

  const post = (path: string, data: object): Promise<unknown> =>
    page.request.post(`${red.url}/stronglink/${path}`, { data });
  for (const entry of ENTRIES) await post('lists/members/set', entry);
  await post('readers/reader/simulator', { tagType: 'ntag215', uid: UID });
  await post('readers/reader/write', { records: RECORDS });
  await part('simulator').locator('summary').click();
  await part('read').click();
  await part('secret').waitFor();
  await part('table').getByText('Lost key fob').waitFor();
  await part('listed').first().waitFor();
  await part('body').evaluate((body) => body.scrollTo(0, 0));
  await part('read').blur();
  await page.mouse.move(0, 0);
}

async function main(): Promise<void> {
  if (!findChromium()) throw new Error(NO_BROWSER);
  const red = await startNodeRed({ flows: FLOWS });
  try {
    const { page } = await openEditor(red.url, { viewport: VIEWPORT });
    await showTag(red, page);
    mkdirSync(dirname(PICTURE), { recursive: true });
    await page.screenshot({ path: PICTURE, animations: 'disabled' });
  } finally {
    await closeBrowser();
    await red.stop();
  }
  const { size } = statSync(PICTURE);
  if (size > MAX_SIZE) throw new Error(`${PICTURE} has ${size} bytes, and should have ${MAX_SIZE} at most.`);
  console.log(`Wrote ${PICTURE} (${size} bytes).`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
