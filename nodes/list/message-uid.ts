import type { NodeMessage } from 'node-red';
import { parseUid } from '../../src/base/parse-bytes';
import { isMissing, isPlainObject } from '../../src/base/parse-values';

/** The tag that a message is about. */
export function uidIn({ tag, payload }: NodeMessage): string | undefined {
  if (isPlainObject(tag) && !isMissing(tag.uid)) return parseUid(tag.uid, 'msg.tag.uid');
  if (isPlainObject(payload) && !isMissing(payload.uid)) return parseUid(payload.uid, 'msg.payload.uid');
  return typeof payload === 'string' && !isMissing(payload) ? parseUid(payload, 'msg.payload') : undefined;
}
