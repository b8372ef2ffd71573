import type { NodeMessage } from 'node-red';
import { StrongLinkError } from '../../src/base/errors';
import { isPlainObject } from '../../src/base/parse-values';

/** For a change that adds up when it is made again: every deploy and restart announces a resting tag anew. */
export function refuseResting(msg: NodeMessage): void {
  if (msg.resting !== true) return;
  throw new StrongLinkError(
    'TAG_RESTING',
    'The card was already on the reader when the flow started, so nothing was changed. Lift the card and tap again.',
    isPlainObject(msg.tag) ? { uid: msg.tag.uid } : {},
  );
}
