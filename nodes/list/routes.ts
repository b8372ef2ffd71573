// The routes behind the sidebar's lists. Names and the log are personal data, and Node-RED gives every
// permission that ends in "read" to anyone who may look at flows. So reading them takes stronglink.write too.
import type { NodeAPI } from 'node-red';
import type { OpenList } from '../../src/access/open-list';
import { badInput } from '../../src/base/errors';
import { parseUid } from '../../src/base/parse-bytes';
import { integer, listOf } from '../../src/base/parse-values';
import { differences, parseFields, type Entry } from '../../src/formats/list/entry';
import { MAX_ENTRIES } from '../../src/formats/list/limits';
import { readList, writeList } from '../../src/formats/list/list-file';
import type { Reading } from '../../src/formats/list/reading';
import { isRandomUid } from '../../src/formats/list/uid';
import { deployedConfigs } from '../admin/deployed';
import { routerOf } from '../admin/route';
import { findConfig } from '../common/config-node';
import { Input } from '../common/input';
import { manageSpec } from '../manage/fields';
import {
  ENTRIES_PART,
  MOST_SHOWN,
  type ListEntries,
  type ListState,
  type Preview,
  type Previewed,
  type Some,
  type TagNames,
} from './api';
import { exportName } from './export-name';
import { LIST_TYPE } from './fields';
import type { ListNode } from './list-node';
import { Uploads } from './uploads';

interface ListCall extends OpenList {
  node: ListNode;
  fields: Record<string, unknown>;
  input: Input<typeof manageSpec.fields>;
}

function some<T, Shown>(items: readonly T[], show: (item: T) => Shown): Some<Shown> {
  return { count: items.length, first: items.slice(0, MOST_SHOWN).map(show) };
}

function nameOf({ id, name }: ListNode): string {
  return String(name || id);
}

function stateOf({ node, list, gate }: ListCall): ListState {
  const { revision, entries, changedAt, rejected } = list;
  const now = Date.now();
  return {
    revision,
    count: entries.size,
    timezone: gate.zone.name,
    file: node.file,
    // That message only points to the rows below.
    problem: node.problem?.kind === 'rows-rejected' ? undefined : node.problem?.message,
    clock: now < changedAt ? { now, changedAt } : undefined,
    rejected: some(rejected, (row) => row),
    unknown: [...gate.unknownTags],
  };
}

function entriesOf({ list: { revision, entries }, fields }: ListCall): ListEntries {
  const offset = integer(0, MAX_ENTRIES)(fields.offset ?? 0, 'offset');
  return {
    revision,
    count: entries.size,
    entries: [...entries.values()].slice(offset, offset + ENTRIES_PART),
  };
}

async function previewOf({ list, input }: ListCall, reading: Reading): Promise<Preview> {
  const { revision, added, changed, removed, rejected, unchanged } = await list.preview(
    reading,
    input.get('replace'),
  );
  const shown = ({ uid, name }: Entry): Previewed => ({ uid, name, isRandom: isRandomUid(uid) });
  const fieldsOf = (entry: Entry): Previewed['fields'] =>
    differences(list.entries.get(entry.uid) ?? entry, entry);
  return {
    revision,
    added: some(added, shown),
    changed: some(changed, (entry) => ({ ...shown(entry), fields: fieldsOf(entry) })),
    removed: some(removed, shown),
    rejected: some(rejected, (row) => row),
    unchanged,
  };
}

async function namesOf(nodes: ListNode[], uids: string[]): Promise<TagNames> {
  const names: TagNames = {};
  for (const node of nodes) {
    const open = await node.open().catch(() => undefined);
    for (const { uid, name } of uids.flatMap((each) => open?.list.entries.get(each) ?? []))
      (names[uid] ??= []).push({ list: nameOf(node), name });
  }
  return names;
}

export function addListRoutes(RED: NodeAPI): void {
  const route = routerOf(RED);
  const uploads = new Uploads();
  const deployed = (): ListNode[] => deployedConfigs<ListNode>(RED, LIST_TYPE);

  function listRoute(method: 'get' | 'post', path: string, answer: (call: ListCall) => unknown): void {
    route(method, `lists/:id/${path}`, 'write', async ({ id, fields }) => {
      const node = findConfig<ListNode>(RED, LIST_TYPE, id);
      if (!node) throw badInput('This list is not running. Deploy the flow first.');
      return answer({ ...(await node.open()), node, fields, input: new Input(manageSpec, {}, fields) });
    });
  }

  function readUpload({ fields, input }: ListCall): Promise<Reading> {
    const idFormat = input.get('idFormat');
    return readList(uploads.get(fields.upload), idFormat === 'none' ? 'hex' : idFormat);
  }

  route('get', 'lists', 'read', () => deployed().map((node) => ({ id: node.id, name: nameOf(node) })));
  route('post', 'lists/names', 'write', async ({ fields }) => ({
    names: await namesOf(deployed(), [...new Set(listOf(parseUid)(fields.uids, 'uids'))]),
  }));
  listRoute('get', 'state', stateOf);
  listRoute('get', 'entries', entriesOf);
  listRoute('get', 'log', async ({ gate, input }) => ({ events: await gate.log.latest(input.get('count')) }));
  listRoute('get', 'export', async ({ node, list, input }) => ({
    filename: exportName(node.name, input.get('format')),
    text: await writeList(await list.all(), input.get('format')),
  }));
  listRoute('post', 'set', ({ list, input, fields }) =>
    list.set(
      input.get('uid'),
      parseFields(fields),
      typeof fields.isNew === 'boolean' ? fields.isNew : undefined,
    ),
  );
  listRoute('post', 'remove', async ({ list, input }) => ({ removed: await list.remove(input.get('uid')) }));
  listRoute('post', 'trust-clock', ({ list }) => list.trustClock().then(() => ({})));
  listRoute('post', 'upload', ({ fields }) => ({ size: uploads.add(fields) }));
  listRoute('post', 'preview', async (call) => previewOf(call, await readUpload(call)));
  listRoute('post', 'import', async (call) => {
    const { list, input, fields } = call;
    const plan = await list.import(() => readUpload(call), input.get('replace'), String(fields.revision));
    uploads.forget(fields.upload);
    return { imported: plan.added.length + plan.changed.length + plan.unchanged };
  });
}
