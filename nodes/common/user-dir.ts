import type { NodeAPI } from 'node-red';
import { StrongLinkError } from '../../src/base/errors';
import { storePath } from '../../src/store/paths';

/** The path of one of this package's files. Node-RED has no userDir where a storage plugin keeps its flows. */
export function storedFile(RED: NodeAPI, fileName: string): string {
  const { userDir } = RED.settings;
  if (userDir) return storePath(userDir, fileName);
  const message = 'Node-RED has no folder to keep files in. Set userDir in its settings.';
  throw new StrongLinkError('STORE_FAILED', message, { reason: 'no-folder' });
}
