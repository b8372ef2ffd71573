// One pair of listeners on Node-RED's events, however many nodes follow its deploys.
import type { NodeAPI } from 'node-red';

const listeners = new Set<() => void>();
let isBetweenFlows = false;

function stopping(): void {
  isBetweenFlows = true;
}

function started(): void {
  isBetweenFlows = false;
  for (const listener of [...listeners]) if (listeners.has(listener)) listener();
}

/** Calls `listener` whenever the flows have started. Returns the function that ends that. */
export function onDeployed(RED: NodeAPI, listener: () => void): () => void {
  if (listeners.size === 0) RED.events.on('flows:stopping', stopping).on('flows:started', started);
  listeners.add(listener);
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    RED.events.off('flows:stopping', stopping).off('flows:started', started);
    isBetweenFlows = false;
  };
}

/** For a node that follows deploys: whether other nodes may be stopped just now, though it runs on. */
export function isDeploying(): boolean {
  return isBetweenFlows;
}
