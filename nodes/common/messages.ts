import type { Node, NodeAPI, NodeDef, NodeMessage } from 'node-red';
import { editorValuesOf } from './editor-values';
import { rememberCode } from './error-codes';
import type { FieldSpecs, NodeSpec } from './field-spec';
import { Input } from './input';

export type NodeConfig = NodeDef & Record<string, unknown>;

export interface Request<Fields extends FieldSpecs> {
  RED: NodeAPI;
  config: NodeConfig;
  msg: NodeMessage;
  input: Input<Fields>;
  /** Aborted when the node is being stopped. */
  signal: AbortSignal;
}

/** A message for the only output, one for each output, or nothing. */
export type Sending = NodeMessage | (NodeMessage | null)[] | undefined;

export interface MessageHandler<Fields extends FieldSpecs> {
  /** Called in the order in which the messages came. What it throws goes to Catch nodes. */
  serve(request: Request<Fields>): Sending | Promise<Sending>;
  onFailure?(error: Error): void;
}

/** Gives each message of a node its fields, and exactly one outcome. A deploy waits for those in hand. */
export function serveMessages<Fields extends FieldSpecs>(
  RED: NodeAPI,
  node: Node,
  config: NodeConfig,
  spec: NodeSpec<Fields>,
  handler: MessageHandler<Fields>,
): void {
  const editorValuesFor = editorValuesOf(RED, node, config, spec.fields);
  const stopping = new AbortController();
  const unfinished = new Set<Promise<void>>();

  const serve = async (msg: NodeMessage): Promise<Sending> => {
    const input = new Input(spec, await editorValuesFor(msg), msg.payload);
    return handler.serve({ RED, config, msg, input, signal: stopping.signal });
  };

  node.on('input', (msg, send, done) => {
    const handling = serve(msg).then(
      (sending) => {
        if (sending) send(sending);
        done();
      },
      (error: Error) => {
        handler.onFailure?.(error);
        rememberCode(error);
        done(error);
      },
    );
    const forget = (): void => void unfinished.delete(handling);
    unfinished.add(handling);
    handling.then(forget, forget);
  });

  node.on('close', (done: () => void) => {
    stopping.abort();
    void Promise.allSettled(unfinished).then(() => done());
  });
}
