import { randomUUID } from 'node:crypto';
import { badInput, messageOf } from '../../src/base/errors';
import { describeValue, isMissing, isPlainObject, oneOf } from '../../src/base/parse-values';
import type { NewEvent } from '../../src/outbox/outbox';
import { NO_READER } from '../common/reader-node';
import { topicLevel } from '../watch/messages';

/** Room for the largest NDEF message, as JSON. */
const LARGEST_EVENT = 1_000_000;
const LONGEST_NAME = 1000;
const kindOf = oneOf(['arrived', 'left']);

export interface TagMessage extends NewEvent {
  kind: 'arrived' | 'left';
  readerName: string;
  fields: Record<string, unknown>;
}

function jsonOf(payload: object): string {
  try {
    return JSON.stringify(payload);
  } catch (error) {
    throw badInput(`msg.payload cannot be written as JSON. ${messageOf(error)}`);
  }
}

/** An event goes under the reader that it names. A check of a bare UID names no event, and is an arrival. */
export function tagMessageOf(fields: unknown, ownReader: string | undefined): TagMessage {
  if (!isPlainObject(fields) || (isMissing(fields.event) && isMissing(fields.uid))) {
    const found = isPlainObject(fields) ? 'an object without event and uid' : describeValue(fields);
    throw badInput(`msg.payload must be the event of a watch or check node, not ${found}.`);
  }
  const kind = isMissing(fields.event) ? 'arrived' : kindOf(fields.event, 'msg.payload.event');
  const readerName =
    typeof fields.reader === 'string' && !isMissing(fields.reader) ? fields.reader : ownReader;
  if (readerName === undefined) throw badInput(NO_READER);
  if (readerName.length > LONGEST_NAME)
    throw badInput(`The reader's name has over ${LONGEST_NAME} characters.`);
  const id = randomUUID();
  const payload = jsonOf({ ...fields, eventId: id });
  const size = Buffer.byteLength(payload);
  if (size > LARGEST_EVENT)
    throw badInput(`msg.payload has ${size} bytes as JSON, and ${LARGEST_EVENT} are allowed.`);
  return { id, topic: `${topicLevel(readerName)}/${kind}`, payload, kind, readerName, fields };
}
