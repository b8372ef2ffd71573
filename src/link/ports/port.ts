import type { StrongLinkError } from '../../base/errors';

export interface TransportEvents {
  receive(bytes: Buffer): void;
  /** `reason` is given where the port knows more than that it is gone. */
  lost(reason?: StrongLinkError): void;
}

/** One connection. It is never reopened, so nothing written to it can reach a later one. */
export interface Transport {
  write(bytes: Buffer): void;
  /** Absent where the rate is not ours to set. */
  setBaud?(baud: number): Promise<void> | void;
  close(): Promise<void> | void;
}

export interface OpenOptions {
  baud: number;
  /** The reader's: ms that the other end may take to answer. */
  timeout: number;
}

export interface Port {
  readonly name: string;
  /** Whether a connection can die without a sign, so that silence is a reason to make a new one. */
  readonly diesSilently?: boolean;
  /** ms to leave the port alone after its last failure, where trying at once would disturb others. */
  readonly retryDelay?: number;
  /** Looks up what the name stands for. Called before `identity` and `open`; rejects like `open`. */
  locate?(signal: AbortSignal): Promise<void>;
  /** The same for every name of one device. Absent where users cannot collide. */
  identity?(): string;
  /** Rejects with a DISCONNECTED error that names the port and the cure. */
  open(events: TransportEvents, options: OpenOptions, signal: AbortSignal): Promise<Transport>;
}
