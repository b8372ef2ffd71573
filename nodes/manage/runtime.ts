import type { Node, NodeAPI, NodeDef } from 'node-red';
import type { OpenList } from '../../src/access/open-list';
import { badInput } from '../../src/base/errors';
import { inSlices } from '../../src/base/in-slices';
import { isMissing, isPlainObject } from '../../src/base/parse-values';
import { parseFields, type Entry, type Fields } from '../../src/formats/list/entry';
import { readList, writeList } from '../../src/formats/list/list-file';
import { isRandomUid } from '../../src/formats/list/uid';
import { serveMessages, type NodeConfig, type Request } from '../common/messages';
import { exportName } from '../list/export-name';
import { listFailure, listStatus, useList, type ListUse } from '../list/list-node';
import { uidIn } from '../list/message-uid';
import { manageSpec } from './fields';

type Order = Request<typeof manageSpec.fields>;

/** A bare payload is no part of an entry: it is an Inject node's timestamp as often as not. */
function fieldsOf({ input, msg, config }: Order): Fields {
  const given = isPlainObject(msg.payload) ? msg.payload : {};
  // What is empty in the payload is passed on as it is, and clears its field.
  return parseFields({
    name: input.find('entryName') ?? given.name,
    enabled: input.find('enabled'),
    groups: input.find('groups') ?? given.groups,
    validFrom: input.find('validFrom') ?? given.validFrom,
    validUntil: input.find('validUntil') ?? given.validUntil,
    hours: input.find('hours') ?? given.hours,
    data: isMissing(config.data) ? given.data : input.find('data'),
  });
}

function uidOf({ input, msg }: Order): string {
  const uid = input.find('uid') ?? uidIn(msg);
  if (uid) return uid;
  throw badInput('uid is missing. Set it in the node, or in msg.payload.uid.');
}

/** The flow may alter what it is given. */
async function copiesOf(entries: Entry[]): Promise<Entry[]> {
  const copies: Entry[] = [];
  await inSlices(entries, (entry) => copies.push(structuredClone(entry)));
  return copies;
}

async function learn(order: Order, { gate }: OpenList, node: Node, use: ListUse): Promise<Entry> {
  const learning = gate.learn(fieldsOf(order), order.input.get('wait'), order.signal);
  use.show(listStatus('learning', 'blue'));
  const entry = await learning;
  if (isRandomUid(entry.uid))
    node.warn(`${entry.uid} is probably a phone's random UID, which will be another at the next tap.`);
  return structuredClone(entry);
}

async function perform(order: Order, node: Node, use: ListUse): Promise<unknown> {
  const { input, msg } = order;
  const open = await use.open();
  const { list, gate } = open;
  switch (input.get('operation')) {
    case 'list':
      return { entries: await copiesOf(await list.all()) };
    case 'set':
      return structuredClone(await list.set(uidOf(order), fieldsOf(order)));
    case 'remove':
      return { uid: uidOf(order), removed: await list.remove(uidOf(order)) };
    case 'learn':
      return learn(order, open, node, use);
    case 'import': {
      const [data, idFormat] = [input.get('data'), input.get('idFormat')];
      const read = readList.bind(undefined, data, idFormat === 'none' ? 'hex' : idFormat);
      const { added, changed, unchanged, rejected } = await list.import(read, input.get('replace'));
      return { imported: added.length + changed.length + unchanged, rejected };
    }
    case 'export': {
      const format = input.get('format');
      const text = await writeList(await list.all(), format);
      msg.filename = exportName(use.name(), format);
      return text;
    }
    case 'log':
      return { events: structuredClone(await gate.log.latest(input.get('count'))) };
  }
}

export function register(RED: NodeAPI): void {
  function ManageNode(this: Node, definition: NodeDef): void {
    RED.nodes.createNode(this, definition);
    const config = definition as NodeConfig;
    const use = useList(RED, this, config.list);
    serveMessages(RED, this, config, manageSpec, {
      serve: async (order) => {
        order.msg.payload = await perform(order, this, use);
        use.show(listStatus('ready'));
        return order.msg;
      },
      onFailure: (error) => use.show(listFailure(error)),
    });
  }
  RED.nodes.registerType(manageSpec.type, ManageNode);
}
