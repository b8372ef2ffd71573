import { wireTime } from '../protocol/models';

const SHORT_REPLY = 24;
const LONGEST_REPLY = 520;
/** A USB adapter may hold bytes back for this many ms. */
const ADAPTER_LATENCY = 16;
/** Assumed behind a serial server, whose rate we cannot see. */
const SLOWEST_USUAL_BAUD = 9600;
/** A device that never stops sending must not hold an exchange for ever. */
const MAX_POSTPONEMENTS = 16;

export interface DeadlineOptions {
  timeout: number;
  requestLength: number;
  baud: number | undefined;
  /** Whether a frame has begun, and had bytes within this many ms. */
  isArriving(within: number): boolean;
  onExpiry(): void;
}

/** When to give up on a reply: after the timeout and its time on the wire, but not while it is arriving. */
export class Deadline {
  private readonly baud: number;
  private timeout: number;
  private graces = Math.ceil(LONGEST_REPLY / SHORT_REPLY);
  private postponements = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: DeadlineOptions) {
    this.baud = options.baud ?? SLOWEST_USUAL_BAUD;
    this.timeout = options.timeout;
    this.restart();
  }

  /** Starts the timeout afresh. */
  postpone(): void {
    if (this.postponements++ < MAX_POSTPONEMENTS) this.restart();
  }

  shortenTo(timeout: number): void {
    if (timeout >= this.timeout) return;
    this.timeout = timeout;
    this.restart();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private restart(): void {
    this.expireIn(this.timeout + wireTime(this.options.requestLength + SHORT_REPLY, this.baud));
  }

  private expireIn(milliseconds: number): void {
    this.cancel();
    // After a stall of the event loop the reply may be waiting to be read, so I/O gets a turn first.
    const timer = setTimeout(
      () => setImmediate(() => this.timer === timer && this.expire()),
      Math.ceil(milliseconds),
    );
    this.timer = timer;
  }

  private expire(): void {
    const grace = ADAPTER_LATENCY + wireTime(SHORT_REPLY, this.baud);
    if (this.options.isArriving(grace) && this.graces-- > 0) this.expireIn(grace);
    else this.options.onExpiry();
  }
}
