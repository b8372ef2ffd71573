import type { Node, NodeAPI, NodeDef } from 'node-red';
import { badInput } from '../../src/base/errors';
import { withoutGaps } from '../../src/base/objects';
import { isJsonBuffer } from '../../src/base/parse-bytes';
import { isMissing, isPlainObject } from '../../src/base/parse-values';
import { lapsedGuard } from '../common/guards';
import { serveMessages, type NodeConfig, type Request, type Sending } from '../common/messages';
import { listFailure, listStatus, useList, type ListUse } from '../list/list-node';
import { uidIn } from '../list/message-uid';
import { checkSpec } from './fields';

const LONGEST_READER_NAME = 200;

async function check(
  { msg, input, config }: Request<typeof checkSpec.fields>,
  use: ListUse,
): Promise<Sending> {
  const given = isPlainObject(msg.payload) && !isJsonBuffer(msg.payload) ? msg.payload : {};
  if (given.event === 'left') return undefined;
  const group = isMissing(config.group) && !lapsedGuard(config, 'group') ? undefined : input.get('group');
  const uid = uidIn(msg);
  if (!uid)
    throw badInput('There is no UID to check. Put it in msg.tag.uid, msg.payload.uid or msg.payload.');
  const { gate } = await use.open();
  const { entry, reason } = gate.check({
    uid,
    group,
    reader: typeof given.reader === 'string' ? given.reader.slice(0, LONGEST_READER_NAME) : undefined,
    isResting: msg.resting === true || given.resting === true,
    isRepeat: given.repeat === true,
  });
  const { name, groups = [], data = {} } = structuredClone(entry) ?? {};
  const time = given.time ?? new Date().toISOString();
  msg.payload = withoutGaps({ ...given, uid, allowed: !reason, reason, name, groups, data, time });
  use.show(reason ? listStatus(reason, 'yellow') : listStatus('allowed'));
  return reason ? [null, msg] : [msg, null];
}

export function register(RED: NodeAPI): void {
  function CheckNode(this: Node, definition: NodeDef): void {
    RED.nodes.createNode(this, definition);
    const config = definition as NodeConfig;
    const use = useList(RED, this, config.list);
    serveMessages(RED, this, config, checkSpec, {
      serve: (request) => check(request, use),
      onFailure: (error) => use.show(listFailure(error)),
    });
  }
  RED.nodes.registerType(checkSpec.type, CheckNode);
}
