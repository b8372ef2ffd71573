import type { StrongLinkError } from '../base/errors';
import type { Protocol } from '../protocol/command';
import type { Reply, Request } from '../protocol/framing/framing';
import { Deadline } from './deadline';
import type { LineRecord } from './line-record';
import type { Overhearing } from './overhearing';
import { ReplyMatcher } from './reply-matcher';
import { FIRST_IN_LINE } from './turn-queue';
import type { Wire, WireListener } from './wire';

/** One reader's use of a wire, until either is lost: sends a request and waits for its reply, once. */
export class Line implements WireListener {
  /** Resolves with the reason the moment it is over. */
  readonly ended: Promise<StrongLinkError>;
  /** ms that the last answered exchange took. */
  replyTime = 0;
  overhearing: Overhearing | undefined;
  private reportEnd: (reason: StrongLinkError) => void = () => undefined;
  private endReason: StrongLinkError | undefined;
  private matcher: ReplyMatcher | undefined;
  private pending: { deadline: Deadline; deliver(reply: Reply | undefined): void } | undefined;
  private longestTimeout = Infinity;
  private rate: number | undefined;

  constructor(
    readonly portName: string,
    private readonly wire: Wire,
    readonly record: LineRecord,
  ) {
    this.ended = new Promise((resolve) => (this.reportEnd = resolve));
    this.rate = wire.baud;
    wire.listeners.add(this);
    if (wire.endReason) this.end(wire.endReason);
  }

  /** Undefined where the rate is not ours to see or set. Each reader on a wire has its own. */
  get baud(): number | undefined {
    return this.rate;
  }

  /** Whether another reader is on the same wire. */
  get isShared(): boolean {
    return this.wire.isShared;
  }

  /** Whether the line now runs at this rate: not every adapter has them all. */
  async setBaud(baud: number): Promise<boolean> {
    const isSet = await this.inTurn(() => this.wire.setBaud(baud));
    if (isSet) this.rate = this.wire.baud;
    return isSet;
  }

  checkOpen(): void {
    if (this.endReason) throw this.endReason.adding('', {});
  }

  /** Rejects only if nothing was sent. Undefined means that no reply came in time. */
  exchange(protocol: Protocol, request: Request, timeout: number): Promise<Reply | undefined> {
    return this.inTurn(async () => {
      if (this.rate !== undefined && this.rate !== this.wire.baud) await this.wire.setBaud(this.rate);
      this.checkOpen();
      return this.send(protocol, request, Math.min(timeout, this.longestTimeout));
    });
  }

  /** For closing: neither the exchange in hand nor a later one waits more than this many ms. */
  hurry(timeout: number): void {
    this.longestTimeout = timeout;
    this.pending?.deadline.shortenTo(timeout);
  }

  /** Waits for this many ms, or until `interruption`. Throws if the line ends meanwhile. */
  async pause(milliseconds: number, interruption?: Promise<unknown>): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const over = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
    await Promise.race([over, interruption ?? over, this.ended]);
    clearTimeout(timer);
    this.checkOpen();
  }

  end(reason: StrongLinkError): void {
    if (this.endReason) return;
    this.endReason = reason;
    this.wire.listeners.delete(this);
    this.wire.turns.dismiss(this, () => reason.adding('', {}));
    this.reportEnd(reason);
    this.pending?.deliver(undefined);
  }

  receive(bytes: Buffer): void {
    // A reader answers in order, so it starts on this request only when it has answered the earlier ones.
    const postpone = (): void => this.pending?.deadline.postpone();
    this.overhearing?.receive(bytes, postpone);
    const reply = this.matcher?.receive(bytes, postpone);
    if (reply) this.pending?.deliver(reply);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.checkOpen();
    return this.wire.turns.run(FIRST_IN_LINE, work, this);
  }

  private send(protocol: Protocol, request: Request, timeout: number): Promise<Reply | undefined> {
    const { record, wire, baud } = this;
    const matcher = this.matcher?.protocol === protocol ? this.matcher : new ReplyMatcher(protocol, record);
    const bytes = protocol.framing.encodeRequest(request);
    this.matcher = matcher;
    if (wire.isShared) matcher.onlyFrom = request.deviceId;
    matcher.expect(request, bytes);
    this.overhearing?.expectEcho(bytes);
    return new Promise((resolve) => {
      const sentAt = performance.now();
      const deliver = (reply: Reply | undefined): void => {
        const took = performance.now() - sentAt;
        deadline.cancel();
        this.pending = undefined;
        if (reply) this.replyTime = took;
        record.onExchange?.({ protocol, request, reply, took, baud });
        resolve(reply);
      };
      const deadline = new Deadline({
        timeout,
        requestLength: bytes.length,
        baud,
        isArriving: (within) => matcher.isMidFrame && performance.now() - wire.heardAt < within,
        onExpiry: () => deliver(matcher.giveUp()),
      });
      this.pending = { deadline, deliver };
      record.counters.exchanges++;
      wire.write(bytes);
    });
  }
}
