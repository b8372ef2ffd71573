import type { Node, NodeAPI, NodeDef } from 'node-red';
import { badInput, StrongLinkError } from '../../src/base/errors';
import type { RunOptions } from '../../src/readers/queueing/admission';
import type { Reader } from '../../src/readers/reader';
import type { Tag } from '../../src/tags/tag';
import { isDeploying } from './deploys';
import type { FieldSpecs, NodeSpec } from './field-spec';
import { LastWords } from './last-words';
import { serveMessages, type NodeConfig, type Request } from './messages';
import { NO_READER, useReader, type ReaderNode } from './reader-node';
import { activity, CONNECTED, failureStatus, StatusLine } from './status';

export type { NodeConfig };

export interface Action<Fields extends FieldSpecs> extends Request<Fields> {
  reader: Reader;
  readerNode: ReaderNode;
  onProgress: (done: number, total: number) => void;
  onBegin: RunOptions['onBegin'];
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
        const words = new LastWords();
        const log = (text: string | undefined): void => {
          if (text && (request.signal.aborted || isDeploying())) this.warn(text);
        };
        const reports = { onProgress: progressShower(status), onBegin: words.onBegin };
        let outcome: Outcome;
        try {
          outcome = await act({ ...request, reader, readerNode, ...reports });
        } catch (error) {
          log(words.ofFailure(error));
          throw error;
        }
        const { result, tag, more } = outcome;
        status.show(tag ? activity(tag.uid) : CONNECTED);
        log(words.ofSuccess(result));
        return Object.assign(request.msg, more, { payload: result }, tag && { tag: { ...tag } });
      },
      onFailure(error) {
        if (error instanceof StrongLinkError) status.show(failureStatus(error.code));
      },
    });
  }
  RED.nodes.registerType(spec.type, ActionNode, { credentials });
}
