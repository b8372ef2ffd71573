import type { StrongLinkError } from '../../base/errors';
import { FIRST_IN_LINE, type TurnQueue } from '../../link/turn-queue';
import type { Connection, ConnectionState } from './connection';

/** `idle`: nobody uses the reader, and its port is free for others. */
export type ReaderState = ConnectionState | { phase: 'idle' };

export interface TenancyHost {
  queue: TurnQueue;
  connect(onChange: () => void): Connection;
  /** The last words to the reader, in a turn of their own. Never rejects. */
  windDown(): Promise<void>;
  onChange(): void;
  stopped(): StrongLinkError;
}

/** Holds a connection from the first user to the last. It opens and closes in turn with their work. */
export class Tenancy {
  private users = 0;
  private connection: Connection | undefined;
  private portFreed: Promise<void> = Promise.resolve();
  private hasEnded = false;

  constructor(private readonly host: TenancyHost) {}

  get state(): ReaderState {
    if (this.connection) return this.connection.state;
    if (this.hasEnded) return { phase: 'down', error: this.host.stopped() };
    return { phase: this.users > 0 ? 'connecting' : 'idle' };
  }

  get isWanted(): boolean {
    return this.users > 0 && !this.hasEnded;
  }

  /** The reader is ready, or is being looked for. */
  get hasConnection(): boolean {
    return this.connection !== undefined;
  }

  /** Returns the function that ends the use. */
  use(): () => void {
    if (this.users++ === 0) void this.host.queue.run(FIRST_IN_LINE, () => this.open());
    let isUsing = true;
    return () => {
      if (isUsing && --this.users === 0) void this.letGo();
      isUsing = false;
    };
  }

  /** Lets the port go for good, whoever still uses it. */
  end(): Promise<void> {
    this.hasEnded = true;
    return this.letGo();
  }

  /** Closes the port at once. Whatever waits for a reply finds that none came. */
  drop(): void {
    const { connection } = this;
    if (!connection) return;
    this.connection = undefined;
    this.portFreed = connection.stop(this.host.stopped());
    this.host.onChange();
  }

  /** Keeps its turn until the first attempt to connect is over, so that messages wait for that. */
  private async open(): Promise<void> {
    await this.portFreed;
    if (this.connection || !this.isWanted) return;
    await new Promise<void>((resolve) => {
      const connection = this.host.connect(() => {
        if (!connection.isUndecided) resolve();
        if (this.connection === connection) this.host.onChange();
      });
      this.connection = connection;
    });
  }

  private letGo(): Promise<void> {
    if (this.connection?.isUndecided) this.drop();
    return this.host.queue.run(FIRST_IN_LINE, async () => {
      if (this.isWanted) return;
      await this.host.windDown();
      this.drop();
      await this.portFreed;
    });
  }
}
