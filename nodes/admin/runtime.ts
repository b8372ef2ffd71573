import type { NodeAPI } from 'node-red';
import { listPorts } from '../../src/link/ports/port-list';
import { addReaderCheckRoute } from './reader-check-route';
import { deployedReaders, summaryOf } from './deployed';
import { detect } from './detect';
import { addLiveRoutes } from './live-routes';
import { routerOf } from './route';
import { addTagRoutes } from './tag-routes';
import { addWriteRoutes } from './write-routes';

export function register(RED: NodeAPI): void {
  const route = routerOf(RED);
  route('get', 'ports', 'read', () => listPorts());
  route('get', 'readers', 'read', () => deployedReaders(RED).map(summaryOf));
  route('post', 'detect', 'write', ({ fields }) => detect(RED, fields));
  addTagRoutes(RED, route);
  addWriteRoutes(RED, route);
  addLiveRoutes(RED, route);
  addReaderCheckRoute(RED, route);
}
