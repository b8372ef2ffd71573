import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { NodeAPI, NodeDef } from 'node-red';
import { openList, type ListSettings, type OpenList } from '../../src/access/open-list';
import { hasCode, messageOf, StrongLinkError } from '../../src/base/errors';
import { fileNameOf } from '../../src/store/paths';
import { Shared } from '../../src/store/shared';
import { lapsedGuard } from '../common/guards';
import { Input } from '../common/input';
import type { NodeConfig } from '../common/messages';
import { storedFile } from '../common/user-dir';
import { listSpec } from './fields';
import type { ListNode, ListProblem } from './list-node';
import { addListRoutes } from './routes';

const lists = new Shared<OpenList>((open) => open.close());

function settingsOf(RED: NodeAPI, config: NodeConfig): ListSettings {
  const lapse = lapsedGuard(config, 'file') ?? lapsedGuard(config, 'timezone');
  if (lapse) throw lapse;
  const input = new Input(listSpec, {}, { ...config });
  const file = input.find('file')?.replace(/^~(?=[/\\])/, homedir);
  return {
    stem: storedFile(RED, `list-${fileNameOf(config.id)}`),
    file: file && resolve(RED.settings.userDir ?? '', file),
    timezone: input.find('timezone'),
    logSize: input.get('logSize'),
    logDays: input.get('logDays'),
  };
}

/** Each problem is logged once, for as long as it lasts. */
function report(node: ListNode, problem: ListProblem | undefined): void {
  if (problem?.message === node.problem?.message) return;
  node.problem = problem;
  if (problem)
    node[['misconfigured', 'unreadable'].includes(problem.kind) ? 'error' : 'warn'](problem.message);
  for (const listener of node.followers) listener();
}

function start(node: ListNode, settings: ListSettings): void {
  let opened: OpenList | undefined;
  let isClosed = false;
  const showTrouble = (): void => opened && report(node, opened.trouble());
  const lease = lists.lease(settings.stem, async () => {
    try {
      opened = await openList(settings, showTrouble);
      showTrouble();
      return opened;
    } catch (error) {
      report(node, { kind: 'unreadable', message: messageOf(error) });
      throw error;
    }
  });
  node.file = settings.file;
  node.open = () =>
    isClosed
      ? Promise.reject(new StrongLinkError('DISCONNECTED', 'The list is being deployed.'))
      : lease.get();
  node.on('close', (done: () => void) => {
    isClosed = true;
    void lease.release().finally(done);
  });
  node.open().catch(() => undefined);
}

export function register(RED: NodeAPI): void {
  function ListConfigNode(this: ListNode, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    this.followers = new Set();
    try {
      start(this, settingsOf(RED, config as NodeConfig));
    } catch (error) {
      if (!hasCode(error, 'BAD_INPUT', 'STORE_FAILED')) throw error;
      const isSetting = error.code === 'BAD_INPUT';
      const refusal = isSetting ? error.adding("Correct the list's settings.", {}) : error;
      this.open = () => Promise.reject(refusal);
      report(this, { kind: isSetting ? 'misconfigured' : 'unreadable', message: refusal.message });
    }
  }
  RED.nodes.registerType(listSpec.type, ListConfigNode);
  addListRoutes(RED);
}
