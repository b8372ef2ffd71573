// Flows that are asked over HTTP, so that a test needs nothing of Node-RED but its address.
import { launchNodeRed } from '../../scripts/demo/node-red-process';

export function flowNode(id, type, settings = {}) {
  return { id, type, z: 'tab', x: 0, y: 0, wires: [], ...settings };
}

/** The tab, and the nodes that answer a request with its result or its error. */
export const ANSWERING = [
  { id: 'tab', type: 'tab' },
  flowNode('answer', 'http response'),
  flowNode('caught', 'catch', { wires: [['error-as-payload']] }),
  flowNode('error-as-payload', 'change', {
    rules: [{ t: 'set', p: 'payload', pt: 'msg', to: '{"error": error}', tot: 'jsonata' }],
    wires: [['answer']],
  }),
];

/** A node that `ask` reaches by its id. */
export function served(id, type, settings = {}) {
  return [
    flowNode(`${id}-request`, 'http in', { method: 'post', url: `/ask/${id}`, wires: [[id]] }),
    flowNode(id, type, { wires: [['answer'], ['answer']], ...settings }),
  ];
}

/** Gives the payload that leaves the node, or `{error}`. */
export async function ask(red, id, payload = {}) {
  const response = await fetch(`${red.url}/ask/${id}`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(payload),
    signal: AbortSignal.timeout(30_000),
  });
  response.status.should.equal(200, `${id}\n${red.log()}`);
  return response.headers.get('Content-Type').includes('json') ? response.json() : response.text();
}

/** Starts Node-RED on the flows and credentials that lie in `userDir`, and leaves those files as they are. */
export async function resumeNodeRed(options) {
  const red = launchNodeRed({ ...options, env: { NODE_V8_COVERAGE: '', ...options.env } });
  return { ...red, url: await red.started };
}
