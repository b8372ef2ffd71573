// The routes behind the live parts of the sidebar.
import type { NodeAPI } from 'node-red';
import { unsupported } from '../../src/base/errors';
import { Input } from '../common/input';
import { findReaderNode } from '../common/reader-node';
import { simulatorSpec } from '../simulator/fields';
import { LIVE_TOPIC } from './api';
import { deployedNode } from './deployed';
import { Monitor } from './monitor';
import type { Route } from './route';

export function addLiveRoutes(RED: NodeAPI, route: Route): void {
  // A monitor outlasts its lease, so that the arrivals are still there when the sidebar is opened again.
  const monitors = new Map<string, Monitor>();

  function monitorOf(id: string): Monitor {
    for (const other of monitors.keys()) if (!findReaderNode(RED, other)) monitors.delete(other);
    const monitor =
      monitors.get(id) ??
      new Monitor({
        findNode: () => findReaderNode(RED, id),
        publish: (view) => RED.comms.publish(LIVE_TOPIC, view, false),
      });
    monitors.set(id, monitor);
    return monitor;
  }

  route('post', 'readers/:id/lease', 'write', ({ id, fields }) => {
    const node = deployedNode(RED, id);
    const monitor = monitorOf(id);
    monitor.renew(fields.trace === true);
    return monitor.viewOf(node);
  });

  // Frames hold tag memory that took a key to read, so looking at them takes the same permission as reading it.
  route('get', 'readers/:id/trace', 'write', ({ id, fields }) => ({
    rows: monitors.get(id)?.traceFrom(Number(fields.from) || 0) ?? [],
  }));

  route('post', 'readers/:id/simulator', 'write', ({ id, fields }) => {
    const node = deployedNode(RED, id);
    if (!node.simulator) throw unsupported('Only a reader whose port is simulator has tags to place.');
    const input = new Input(simulatorSpec, {}, fields);
    const uid = input.find('uid');
    if (input.get('operation') === 'remove') node.simulator.remove(uid);
    else node.simulator.place({ tagType: input.find('tagType'), uid, image: input.find('data') });
    return monitorOf(id).viewOf(node);
  });
}
