import { badInput } from '../../base/errors';
import { MAX_BYTES } from '../../base/parse-bytes';
import { describeValue } from '../../base/parse-values';

/** A record as a user gave it. */
export type Given = Record<string, unknown>;

export function parseString(value: unknown, name: string, limit = MAX_BYTES): string {
  const text = typeof value === 'number' && Number.isFinite(value) ? String(value) : value;
  if (typeof text !== 'string') throw badInput(`${name} must be a string, not ${describeValue(value)}.`);
  if (text.length > limit || Buffer.byteLength(text) > limit) {
    throw badInput(`${name} is too long: the limit is ${limit} bytes.`);
  }
  return text;
}
