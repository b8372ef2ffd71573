import { badInput } from '../../src/base/errors';
import { isJsonBuffer, parseBytes } from '../../src/base/parse-bytes';
import { isPlainObject } from '../../src/base/parse-values';
import type { KeyChange } from '../../src/memory/tag-memory';
import { Input } from '../common/input';
import { writeSpec } from './fields';

/** `data` is the new key, or an object that holds keyA, keyB and access. */
export function keyChangeOf(input: Input<typeof writeSpec.fields>): KeyChange {
  const data = input.find('data');
  const holdsFields = isPlainObject(data) && !isJsonBuffer(data);
  const inner = new Input(writeSpec, {}, holdsFields ? data : {});
  const keyA = input.find('keyA');
  const innerKeyA = keyA ? undefined : inner.find('keyA');
  const keyB = input.find('keyB');
  const innerKeyB = keyB ? undefined : inner.find('keyB');
  const dataIsKey = !keyA && data !== undefined && !holdsFields;
  // It may also be left over from another target, and would then become a key that nobody knows.
  if (input.isFixed('data') && (dataIsKey || innerKeyA || innerKeyB)) {
    throw badInput(
      'A new key is not taken from the node, which is saved in the flow file. Clear data there, and send the key in the message.',
    );
  }
  const change = {
    key: dataIsKey ? parseBytes(data, 'data', input.get('encoding')) : (keyA ?? innerKeyA),
    keyB: keyB ?? innerKeyB,
    access: input.find('access') ?? inner.find('access'),
  };
  if (change.key || change.keyB || change.access) return { ...change, block: input.find('block') };
  throw badInput(
    'There is nothing to change. Give keyA, keyB or access for a Mifare Classic, or the new key as data.',
  );
}
