import { StrongLinkError } from '../base/errors';
import type { OpenOptions, Port, Transport } from './ports/port';
import { TurnQueue } from './turn-queue';

export interface WireListener {
  receive(bytes: Buffer): void;
  end(reason: StrongLinkError): void;
}

/** One opening of a port. It outlasts a reader's silences, and carries the lines of all the readers on it. */
export class Wire {
  readonly opened: Promise<void>;
  readonly identity: string | undefined;
  /** Those who keep it open. */
  readonly holders = new Set<object>();
  readonly listeners = new Set<WireListener>();
  /** Whoever writes or sets the rate holds a turn, until the reply has come. */
  readonly turns = new TurnQueue();
  endReason: StrongLinkError | undefined;
  /** When bytes last arrived, or else when it was opened. */
  heardAt = performance.now();
  private readonly opening = new AbortController();
  private transport: Transport | undefined;
  private closed: Promise<void> | undefined;
  private rate: number;

  constructor(
    private readonly port: Port,
    options: OpenOptions,
  ) {
    const events = {
      receive: (bytes: Buffer) => this.receive(bytes),
      lost: (reason?: StrongLinkError) => void this.close(reason),
    };
    this.identity = port.identity?.();
    this.rate = options.baud;
    this.opened = port.open(events, options, this.opening.signal).then((transport) => {
      this.transport = transport;
    });
  }

  get isShared(): boolean {
    return this.holders.size > 1;
  }

  /** Undefined where the rate is not ours to see or set. */
  get baud(): number | undefined {
    return this.transport?.setBaud ? this.rate : undefined;
  }

  /** Whether it now runs at this rate: not every adapter has them all. */
  async setBaud(baud: number): Promise<boolean> {
    try {
      if (baud !== this.rate) await this.transport?.setBaud?.(baud);
    } catch {
      return false;
    }
    this.rate = baud;
    return true;
  }

  write(bytes: Buffer): void {
    this.transport?.write(bytes);
  }

  /** Ends every line on it. Resolves when the port is free again. */
  close(reason = this.loss()): Promise<void> {
    if (this.closed) return this.closed;
    this.endReason = reason;
    this.closed = this.opened.then(() => this.transport?.close()).catch(() => undefined);
    this.opening.abort();
    for (const listener of [...this.listeners]) listener.end(reason);
    return this.closed;
  }

  private loss(): StrongLinkError {
    const port = this.port.name;
    const message = `Lost the connection to ${port}. It is opened again as soon as it is back.`;
    return new StrongLinkError('DISCONNECTED', message, { port });
  }

  private receive(bytes: Buffer): void {
    this.heardAt = performance.now();
    for (const listener of this.listeners) listener.receive(bytes);
  }
}
