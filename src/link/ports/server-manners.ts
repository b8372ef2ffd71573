// What a serial server's greetings and hang-ups say about it.
import { StrongLinkError } from '../../base/errors';

/** Telnet's "interpret as command", then WILL, WON'T, DO or DON'T, and an option. No reader's frame starts so. */
const TELNET_OPENING = /^\xff[\xfb-\xfe][\0-\x31]/;
const TEXT = /^[\x20-\x7e\r\n]{4,}$/;
const LONGEST_GREETING = 200;

const AFTER_REFUSAL = 1000;
/** ms to stay away after each hang-up in a row. One or two can be a restart. */
const AFTER_HANG_UPS = [0, 0, 2000, 4000, 8000, 15_000, 30_000];
/** A connection that lasts this long ends the row. It must outlast another client's longest delay. */
const SETTLED = 60_000;

export class ServerManners {
  retryDelay = 0;
  private hangUps = 0;
  private greeting = '';
  private connectedAt = 0;

  constructor(private readonly port: string) {}

  unreachable(retryDelay: number): void {
    this.hangUps = 0;
    this.retryDelay = retryDelay;
  }

  connected(): void {
    this.greeting = '';
    this.retryDelay = 0;
    this.connectedAt = performance.now();
  }

  /** Gives the reason, if these bytes show that the server is of no use. */
  heard(bytes: Buffer): StrongLinkError | undefined {
    if (this.greeting.length > LONGEST_GREETING) return undefined;
    this.greeting += bytes.toString('latin1');
    if (!TELNET_OPENING.test(this.greeting)) return undefined;
    return this.refusal(
      'is in telnet or RFC 2217 mode, which alters the bytes. Set it to raw mode: in ser2net, take "telnet" out of the accepter.',
    );
  }

  /** Gives the reason, where there is more to say than that the connection was lost. */
  hungUp(): StrongLinkError | undefined {
    const { greeting } = this;
    if (greeting.length <= LONGEST_GREETING && TEXT.test(greeting)) {
      return this.refusal(
        `said "${greeting.trim().replace(/\s+/g, ' ')}" and hung up. Check that it has the reader's device, and no other client.`,
      );
    }
    if (performance.now() - this.connectedAt > SETTLED) this.hangUps = 0;
    this.retryDelay = AFTER_HANG_UPS[Math.min(this.hangUps++, AFTER_HANG_UPS.length - 1)];
    if (this.retryDelay === 0) return undefined;
    return this.error(
      'keeps hanging up, as it does when another client takes the port. Stop that client, which may be a second Node-RED. Until then the port is tried less and less often.',
    );
  }

  private refusal(text: string): StrongLinkError {
    this.unreachable(AFTER_REFUSAL);
    return this.error(text);
  }

  private error(text: string): StrongLinkError {
    const { port } = this;
    return new StrongLinkError('DISCONNECTED', `The serial server at ${port} ${text}`, { port });
  }
}
