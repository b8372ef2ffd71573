// A list as its check and manage nodes, and the admin routes, see it.
import type { Node, NodeAPI, NodeStatus } from 'node-red';
import type { OpenList } from '../../src/access/open-list';
import type { Trouble } from '../../src/access/source';
import { badInput, type ErrorCode } from '../../src/base/errors';
import { followConfig } from '../common/config-node';
import { showStatus } from '../common/status';
import { LIST_TYPE } from './fields';

export interface ListProblem {
  kind: Trouble['kind'] | 'misconfigured' | 'unreadable';
  message: string;
}

export interface ListNode extends Node {
  /** After a failure, the next call tries again. */
  open(): Promise<OpenList>;
  file?: string;
  problem?: ListProblem;
  /** Called when `problem` has changed. */
  followers: Set<() => void>;
}

/** Statuses go to every editor, so they never hold a name from the list. */
export interface ListStatus extends NodeStatus {
  code?: ErrorCode;
  reason?: string;
}

export interface ListUse {
  open(): Promise<OpenList>;
  name(): string | undefined;
  /** Shows what the node is doing, unless the list has a problem to show. */
  show(status: ListStatus): void;
}

const NO_LIST = 'This node has no list. Choose or add one in its dialog.';
const CODES: Partial<Record<ListProblem['kind'], ErrorCode>> = {
  misconfigured: 'BAD_INPUT',
  unreadable: 'STORE_FAILED',
};

export function listStatus(word: string, fill: NodeStatus['fill'] = 'green'): ListStatus {
  return { fill, shape: 'dot', text: `stronglink.listStatus.${word}` };
}

export function listFailure(error: Error): ListStatus {
  const { code } = error as { code?: ErrorCode };
  return { fill: 'red', shape: 'dot', text: code ? `stronglink.error.${code}` : error.name, code };
}

function problemStatus({ kind, message }: ListProblem): ListStatus {
  const isSlight = ['rows-rejected', 'not-saved', 'log-failing'].includes(kind);
  return {
    ...listStatus(kind, isSlight ? 'yellow' : 'red'),
    shape: 'ring',
    code: CODES[kind],
    reason: message,
  };
}

export function useList(RED: NodeAPI, node: Node, id: unknown): ListUse {
  let attached: ListNode | undefined;
  let shown = '';

  function show(activity: ListStatus): void {
    const problem = attached ? attached.problem : { kind: 'misconfigured' as const, message: NO_LIST };
    const status = problem ? problemStatus(problem) : activity;
    if (JSON.stringify(status) !== shown) showStatus(node, status);
    shown = JSON.stringify(status);
  }

  followConfig<ListNode>(RED, node, LIST_TYPE, id, (listNode) => {
    const showIdle = (): void => show(listStatus('ready'));
    attached = listNode;
    listNode?.followers.add(showIdle);
    showIdle();
    return () => void listNode?.followers.delete(showIdle);
  });
  return {
    open: () => attached?.open() ?? Promise.reject(badInput(NO_LIST)),
    name: () => attached?.name,
    show,
  };
}
