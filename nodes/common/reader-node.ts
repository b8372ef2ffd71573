import type { Node, NodeAPI } from 'node-red';
import type { StrongLinkError } from '../../src/base/errors';
import type { Reader } from '../../src/readers/reader';
import type { SimulatedReader } from '../../src/simulator/simulated-reader';
import { findConfig, followConfig, type Attach } from './config-node';
import { onDeployed } from './deploys';

const READER_TYPE = 'stronglink-reader';

export const NO_READER = 'This node has no reader. Choose or add one in its dialog.';

export interface ReaderNode extends Node {
  /** Absent when the settings are wrong. */
  reader?: Reader;
  settingsError?: StrongLinkError;
  /** Present when the port is `simulator`. */
  simulator?: SimulatedReader;
}

export function findReaderNode(RED: NodeAPI, id: unknown): ReaderNode | undefined {
  return findConfig<ReaderNode>(RED, READER_TYPE, id);
}

/** The port stays open through the deploy, for the node that takes this one's place. */
function releaseAfterDeploy(RED: NodeAPI, release: () => void): void {
  const stopWaiting = onDeployed(RED, () => {
    stopWaiting();
    release();
  });
}

/** `followConfig` for a reader, whose port is open for as long as `user` runs. */
export function useReader(
  RED: NodeAPI,
  user: Node,
  id: unknown,
  attach?: Attach<ReaderNode>,
): () => ReaderNode | undefined {
  return followConfig<ReaderNode>(RED, user, READER_TYPE, id, (readerNode) => {
    const release = readerNode?.reader?.use();
    const detach = attach?.(readerNode);
    return () => {
      detach?.();
      if (release) releaseAfterDeploy(RED, release);
    };
  });
}
