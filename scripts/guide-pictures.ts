// npm run pictures: the guides' pictures of the examples, taken in real Node-RED as it is built.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { messageOf } from '../src/base/errors';
import { startBroker } from './demo/broker';
import { closeBrowser, findChromium, NO_BROWSER, openEditor } from './demo/browser';
import { PACKAGE_ROOT } from './demo/node-red-process';
import { startNodeRed } from './demo/temporary-node-red';

const EXAMPLES = ['first-tag', 'tag-to-mqtt', 'door', 'prepaid-purse', 'write-url'];
const VIEWPORT = { width: 1600, height: 900 };
const MARGIN = 16;
const MAX_SIZE = 60_000;

interface FlowNode {
  id: string;
  type: string;
  z?: string;
  info?: string;
}

/** Without the comment that explains it, which is the guide's job. */
function flowOf(example: string, brokerPort: number): FlowNode[] {
  const text = readFileSync(join(PACKAGE_ROOT, 'examples', `${example}.json`), 'utf8');
  return (JSON.parse(text) as FlowNode[])
    .filter(({ type, info }) => !(type === 'comment' && info))
    .map((node) => (node.type === 'mqtt-broker' ? { ...node, broker: '127.0.0.1', port: brokerPort } : node));
}

async function takePicture(page: Page, flow: FlowNode[], path: string): Promise<void> {
  const onCanvas = flow.filter(({ z }) => z);
  await page.evaluate(`RED.workspaces.show("${onCanvas[0].z}")`);
  const boxes = [];
  for (const { id, type } of onCanvas) {
    const node = page.locator(`#red-ui-workspace-chart [id="${id}"]`);
    if (type.startsWith('stronglink')) await node.getByText(/^(connected|ready)$/).waitFor();
    const box = await node.boundingBox();
    if (!box) throw new Error(`The node ${id} is not on the canvas.`);
    boxes.push(box);
  }
  const x = Math.min(...boxes.map((box) => box.x)) - MARGIN;
  const y = Math.min(...boxes.map((box) => box.y)) - MARGIN;
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - y;
  await page.screenshot({ path, clip: { x, y, width, height }, animations: 'disabled' });
  const { size } = statSync(path);
  if (size > MAX_SIZE) throw new Error(`${path} has ${size} bytes, and should have ${MAX_SIZE} at most.`);
  console.log(`Wrote ${path} (${size} bytes).`);
}

async function takePictures(brokerPort: number): Promise<void> {
  const flows = EXAMPLES.map((example) => flowOf(example, brokerPort));
  const red = await startNodeRed({ flows: flows.flat() });
  try {
    const { page } = await openEditor(red.url, { viewport: VIEWPORT });
    for (const [at, example] of EXAMPLES.entries())
      await takePicture(page, flows[at], join(PACKAGE_ROOT, 'docs', 'images', `${example}.png`));
  } finally {
    await closeBrowser();
    await red.stop();
  }
}

async function main(): Promise<void> {
  if (!findChromium()) throw new Error(NO_BROWSER);
  const broker = await startBroker();
  await takePictures(broker.port).finally(broker.stop);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
