import type { Node, NodeAPI } from 'node-red';
import { badInput } from '../../src/base/errors';
import { isMissing } from '../../src/base/parse-values';

export interface KeyRingNode extends Node<{ keys?: string }> {
  ring?: readonly Buffer[];
  /** Why the list could not be loaded. */
  ringError?: string;
}

/** A ring that is broken or gone is an error, never a reason to try the well-known keys. */
export function keysOfRing(RED: NodeAPI, id: unknown): readonly Buffer[] {
  if (isMissing(id) || id === '_ADD_') return [];
  const node = RED.nodes.getNode(String(id)) as KeyRingNode | null;
  if (node?.type !== 'stronglink-keys')
    throw badInput("This node's key ring is missing or disabled. Choose one in its dialog.");
  if (node.ringError !== undefined) throw badInput(node.ringError);
  return node.ring ?? [];
}
