import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../support/rig';

export const EXAMPLES = join(__dirname, '../../examples');

export function readExample(name) {
  return JSON.parse(readFileSync(join(EXAMPLES, `${name}.json`), 'utf8'));
}

export async function postTo(red, route, body) {
  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  };
  const answer = await (await fetch(`${red.url}/stronglink/${route}`, request)).json();
  answer.should.not.have.property('error');
  return answer;
}

/** An `edit` that changes the nodes of these names, as a user does in their dialogs. */
export function changing(changes) {
  return (node) => showLeaving({ ...node, ...changes[node.name ?? node.type] });
}

/** Node-RED takes a node without a position for a config node. */
function placed(node) {
  return node.z ? { x: 0, y: 0, ...node } : node;
}

/** A Debug node writes to a browser, so a Function node that logs the same property stands in for it. */
function logging({ id, z, name, complete }) {
  const value = complete === 'true' ? 'msg' : `msg.${complete}`;
  return {
    id,
    z,
    name,
    type: 'function',
    outputs: 0,
    func: `node.log('shows ' + JSON.stringify(${value}));`,
  };
}

/**
 * Deploys a flow afresh, with its nodes known by their names. `broker` replaces the broker's address, `port` the
 * reader's, and `edit` may change any node.
 */
export async function deployFlow(red, nodes, { broker, port, edit = (node) => node } = {}) {
  const adapters = {
    debug: logging,
    'mqtt-broker': (node) => ({ ...node, broker: '127.0.0.1', port: String(broker.port) }),
    'stronglink-reader': (node) => ({ ...node, port: port ?? node.port }),
  };
  await red.deploy([]);
  const from = red.log().length;
  const deployed = nodes.flatMap((node) => edit(adapters[node.type]?.(node) ?? node)).map(placed);
  await red.deploy(deployed);

  const log = () => red.log().slice(from);
  const idOf = (name) => deployed.find((node) => node.name === name && node.type !== 'comment').id;
  const shown = (name) =>
    log()
      .split('\n')
      .slice(0, -1)
      .flatMap((line) => line.split(`[function:${name}] shows `).slice(1))
      .map((text) => JSON.parse(text));
  const taken = {};

  async function next(name) {
    const index = (taken[name] = (taken[name] ?? -1) + 1);
    await until(() => shown(name).length > index).catch(() => {
      throw new Error(`"${name}" showed nothing more. The log:\n${log()}`);
    });
    return shown(name)[index];
  }

  /** Presses an Inject node, and gives what a Debug node shows next if one is named. */
  async function press(button, debug) {
    await red.inject(idOf(button));
    return debug && next(debug);
  }

  /** Until the watch node has seen it, a tag that is put back has never been away. */
  async function takeAway(button) {
    const before = shown('left').length;
    await press(button);
    await until(() => shown('left').length > before, 'the tag to leave');
  }

  /** Asks an admin route of the flow's reader or list, as the sidebar does. */
  async function post(type, route, body) {
    const { id } = deployed.find((node) => node.type === `stronglink-${type}`);
    return postTo(red, `${type}s/${id}/${route}`, body);
  }

  /** Taps a simulated card from the sidebar, and gives what a Debug node shows of it. */
  async function tap(debug) {
    const before = shown('left').length;
    await post('reader', 'simulator', { tagType: 'mifare-classic-1k' });
    const result = await next(debug);
    await post('reader', 'simulator', { operation: 'remove' });
    await until(() => shown('left').length > before, 'the tag to leave');
    return result;
  }

  return { log, idOf, shown, next, press, takeAway, post, tap };
}

/** An `edit` that lets `takeAway` and `tap` see tags leave. */
export function showLeaving(node) {
  if (node.type !== 'stronglink-watch') return node;
  return [
    { ...node, wires: [node.wires[0], [...node.wires[1], 'left']] },
    logging({ id: 'left', z: node.z, name: 'left', complete: 'payload' }),
  ];
}
