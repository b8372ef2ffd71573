import type { Node, NodeStatus } from 'node-red';
import type { ErrorCode } from '../../src/base/errors';
import { NO_READER, type ReaderNode } from './reader-node';

/** `text` is a key of the catalogue where it has words, which the editor translates. Status nodes can use the rest. */
export interface Status extends NodeStatus {
  state: 'connecting' | 'connected' | 'disconnected';
  code?: ErrorCode;
  reason?: string;
}

export const CONNECTED: Status = {
  fill: 'green',
  shape: 'dot',
  text: 'stronglink.status.connected',
  state: 'connected',
};
const CONNECTING: Status = {
  fill: 'yellow',
  shape: 'ring',
  text: 'stronglink.status.connecting',
  state: 'connecting',
};

function down(text: string, { code, message }: { code: ErrorCode; message: string }): Status {
  return {
    fill: 'red',
    shape: 'ring',
    text: `stronglink.status.${text}`,
    state: 'disconnected',
    code,
    reason: message,
  };
}

export function activity(text: string, fill: NodeStatus['fill'] = 'green'): Status {
  return { fill, shape: 'dot', text, state: 'connected' };
}

export function failureStatus(code: ErrorCode): Status {
  return { fill: 'red', shape: 'dot', text: `stronglink.error.${code}`, state: 'connected', code };
}

const CATALOGUE = 'node-red-contrib-stronglink/stronglink';

/** Use it for `node.status`. The editor looks for a subflow's status in our catalogue only if the key names that. */
export function showStatus(node: Node, status: NodeStatus): void {
  const isPassedOn = '_alias' in node && status.text?.startsWith('stronglink.');
  node.status(isPassedOn ? { ...status, text: `${CATALOGUE}:${status.text}` } : status);
}

/** Shows the state of the link while it is down, and what the node is doing while it is up. */
export class StatusLine {
  private shown: Status | undefined;
  private isUp = false;

  constructor(
    private readonly node: Node,
    /** What to show when the link comes up. */
    private readonly idle: () => Status = () => CONNECTED,
  ) {}

  /** Returns the function that ends it. */
  follow(readerNode: ReaderNode | undefined): () => void {
    const reader = readerNode?.reader;
    if (!reader) {
      this.set(down('misconfigured', readerNode?.settingsError ?? { code: 'BAD_INPUT', message: NO_READER }));
      return () => undefined;
    }
    const showState = (): void => {
      const { state } = reader;
      this.isUp = state.phase === 'ready';
      this.set(
        state.phase === 'down' ? down('disconnected', state.error) : this.isUp ? this.idle() : CONNECTING,
      );
    };
    const stopListening = reader.onState(showState);
    showState();
    return () => {
      this.isUp = false;
      stopListening();
    };
  }

  show(status: Status): void {
    if (this.isUp) this.set(status);
  }

  private set(status: Status): void {
    if (
      status.text === this.shown?.text &&
      status.fill === this.shown?.fill &&
      status.reason === this.shown?.reason
    )
      return;
    this.shown = status;
    showStatus(this.node, status);
  }
}
