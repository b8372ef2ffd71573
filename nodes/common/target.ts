import { parseUid } from '../../src/base/parse-bytes';
import { isMissing, isPlainObject } from '../../src/base/parse-values';
import type { TagTarget } from '../../src/operations/with-tag';
import type { RunOptions } from '../../src/readers/queueing/admission';
import type { Action } from './action-node';
import type { loginFields, tagFields } from './field-spec';
import type { Input } from './input';
import { keysOfRing } from './key-ring';

type ActionWith<Fields extends typeof tagFields> = Omit<Action<Fields>, 'input'> & {
  input: Pick<Input<Fields>, 'find'>;
};

/** The tag that a message is about: its `uid` field, failing that `msg.tag.uid`, failing that any. */
export function tagTargetOf(action: ActionWith<typeof tagFields>): TagTarget & RunOptions {
  const { input, msg, signal, onProgress, onBegin } = action;
  const earlier = isPlainObject(msg.tag) ? msg.tag.uid : undefined;
  const uid = input.find('uid') ?? (isMissing(earlier) ? undefined : parseUid(earlier, 'msg.tag.uid'));
  return { uid, wait: input.find('wait'), signal, onProgress, onBegin };
}

/** The same, with the message's key and then those of the key ring. */
export function loginTargetOf(action: ActionWith<typeof loginFields>): TagTarget {
  const { RED, config, input } = action;
  const key = input.find('key');
  const ring = keysOfRing(RED, config.keys);
  return {
    ...tagTargetOf(action),
    keys: { keys: key ? [key, ...ring] : ring, own: key, keyType: input.find('keyType') },
  };
}
