import type { Node, NodeAPI, NodeDef } from 'node-red';
import { badInput, StrongLinkError } from '../../src/base/errors';
import type { Reader } from '../../src/readers/reader';
import type { Tag } from '../../src/tags/tag';
import type { FieldSpecs, NodeSpec } from './field-spec';
import { serveMessages, type NodeConfig, type Request } from './messages';
import { NO_READER, useReader, type ReaderNode } from './reader-node';
import { activity, CONNECTED, failureStatus, StatusLine } from './status';

export type { NodeConfig };

export interface Action<Fields extends FieldSpecs> extends Request<Fields> {
  reader: Reader;
  readerNode: ReaderNode;
  onProgress: (done: number, total: number) => void;
}

export interface Outcome {
  result: unknown;
  tag?: Tag;
  /** Further properties for the message. */
  more?: Record<string, unknown>;
}

export interface ActionOptions {
  credentials?: Record<string, { type: 'text' | 'password' }>;
  /** For what a node holds for as long as it runs. */
  onStart?: (node: Node) => void;
}

/** An operation that is over sooner than this shows no progress, and a longer one no more often. */
const PROGRESS_INTERVAL = 100;

function progressShower(status: StatusLine): (done: number, total: number) => void {
  let shownAt: number | undefined;
  return (done, total) => {
    const now = performance.now();
    if (now - (shownAt ??= now) < PROGRESS_INTERVAL) return;
    shownAt = now;
    status.show(activity(`${done}/${total}`, 'blue'));
  };
}

/** Registers a node that gives each message exactly one outcome: a result at its output, or an error. */
export function registerAction<Fields extends FieldSpecs>(
  RED: NodeAPI,
  spec: NodeSpec<Fields>,
  act: (action: Action<Fields>) => Promise<Outcome> | Outcome,
  { credentials, onStart }: ActionOptions = {},
): void {
  function ActionNode(this: Node, definition: NodeDef): void {
    RED.nodes.createNode(this, definition);
    const config = definition as NodeConfig;
    const status = new StatusLine(this);
    const currentReader = useReader(RED, this, config.reader, (readerNode) => status.follow(readerNode));
    onStart?.(this);

    serveMessages(RED, this, config, spec, {
      serve: async (request) => {
        const readerNode = currentReader();
        const reader = readerNode?.reader;
        if (!readerNode || !reader) throw badInput(readerNode?.settingsError?.message ?? NO_READER);
        const action = { ...request, reader, readerNode, onProgress: progressShower(status) };
        const { result, tag, more } = await act(action);
        status.show(tag ? activity(tag.uid) : CONNECTED);
        // The nodes after this one may be gone already, so the log is the only trace of what was done.
        if (request.signal.aborted)
          this.warn(
            `A message${tag ? ` for the tag ${tag.uid}` : ''} succeeded while the flow was being stopped.`,
          );
        return Object.assign(request.msg, more, { payload: result }, tag && { tag: { ...tag } });
      },
      onFailure(error) {
        if (error instanceof StrongLinkError) status.show(failureStatus(error.code));
      },
    });
  }
  RED.nodes.registerType(spec.type, ActionNode, { credentials });
}
