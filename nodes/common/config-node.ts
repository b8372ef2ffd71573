// Node-RED restarts the users of a config node that has changed, but not those that were given it as a
// subflow's property. So a config node is followed, never kept.
import type { Node, NodeAPI } from 'node-red';
import { onDeployed } from './deploys';

/** The config node as it runs now. Undefined if it is missing, disabled or of another type. */
export function findConfig<T extends Node>(RED: NodeAPI, type: string, id: unknown): T | undefined {
  const node = typeof id === 'string' ? (RED.nodes.getNode(id) as T | null) : null;
  return node?.type === type ? node : undefined;
}

/** Starts using a config node, and may return the function that ends the use. */
export type Attach<T> = (config: T | undefined) => (() => void) | void;

/**
 * Calls `attach` at once, and again after each deploy that replaces, removes or brings the config node. The
 * earlier use is ended first, and the last one when `user` closes. Returns a getter of the attached node.
 */
export function followConfig<T extends Node>(
  RED: NodeAPI,
  user: Node,
  type: string,
  id: unknown,
  attach: Attach<T> = () => undefined,
): () => T | undefined {
  let current = findConfig<T>(RED, type, id);
  let detach = attach(current);
  const stopFollowing = onDeployed(RED, () => {
    const found = findConfig<T>(RED, type, id);
    if (found === current) return;
    detach?.();
    current = found;
    detach = attach(found);
  });
  user.on('close', () => {
    stopFollowing();
    detach?.();
  });
  return () => current;
}
