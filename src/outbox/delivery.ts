import { BrokerLink, type LinkHost } from './broker-link';
import { Courier, type CourierHost } from './courier';
import { HangUps } from './hang-ups';
import type { HeldEvent } from './held-queue';
import type { NewEvent } from './outbox';
import type { Session } from './session';
import type { Trouble } from './trouble';

export interface DeliveryHost
  extends
    Pick<LinkHost, 'address' | 'onUp'>,
    Pick<CourierHost, 'outbox' | 'prefix' | 'retained' | 'onRetained'> {
  /** The event has been dropped. */
  onTooLarge(event: HeldEvent): void;
  /** `isConnected` or `trouble` may have changed. */
  onChange(): void;
}

/** ms that a deploy waits for the broker's last acknowledgements. */
const FAREWELL = 1500;
const PRUNE_INTERVAL = 1000;

/** Gets an outbox's events, and a state, to the broker, over one connection after another. */
export class Delivery {
  /** Present while there is a connection. */
  courier: Courier | undefined;
  private readonly link: BrokerLink;
  private readonly hangUps = new HangUps();
  private readonly pruning: NodeJS.Timeout;
  private linkTrouble: Trouble | undefined;
  private isWary = false;

  constructor(private readonly host: DeliveryHost) {
    this.link = new BrokerLink({
      address: () => host.address(),
      onUp: (session) => this.up(session),
      onDown: (trouble) => this.down(trouble),
    });
    this.pruning = setInterval(() => host.outbox.prune(), PRUNE_INTERVAL).unref();
  }

  get trouble(): Trouble | undefined {
    const refusal = this.courier?.refusals.latest;
    if (refusal) return { kind: 'refused', reason: refusal.reason };
    return this.courier?.hasBeenAnswered ? undefined : this.linkTrouble;
  }

  /** Also when the address has changed. */
  connect(): void {
    this.dismissCourier();
    this.link.connect();
  }

  /** Resolves when the broker or the disk has it. */
  send(event: NewEvent): Promise<void> {
    return this.host.outbox.add(event, (held) => this.courier?.offer(held) ?? false);
  }

  /** Gives the broker the state as it is now, if that can be done quickly. Otherwise the will speaks. */
  async close(): Promise<void> {
    clearInterval(this.pruning);
    const isTold = await new Promise<boolean>((done) => {
      if (!this.courier) return done(false);
      setTimeout(done, FAREWELL, false).unref();
      void this.courier.finish().then(() => done(true));
    });
    this.dismissCourier();
    const session = this.link.stop();
    if (isTold) await session?.leave();
    else session?.end();
  }

  private up(session: Session): void {
    const { host } = this;
    const { outbox } = host;
    const courierHost: CourierHost = {
      ...host,
      onTaken: (event) => {
        this.isWary = false;
        this.hangUps.taken(event);
        outbox.remove(event);
        if (outbox.size === 0) outbox.caughtUp();
      },
      onTooLarge: (event) => this.dropTooLarge(event),
    };
    // A broker may let us in and then say nothing, again and again.
    if (this.linkTrouble?.kind !== 'silent') this.linkTrouble = undefined;
    this.courier = new Courier(session, courierHost, this.isWary);
    host.onUp(session);
    this.courier.pump();
    host.onChange();
  }

  private down(trouble: Trouble): void {
    const [event, ...others] = this.courier?.underWay ?? [];
    const isToBlame =
      event && others.length === 0 && trouble.kind !== 'silent' && this.courier?.hasBeenAnswered;
    const verdict = isToBlame && this.hangUps.judge(event);
    if (verdict === 'too-large') this.dropTooLarge(event);
    this.isWary ||= event !== undefined;
    this.dismissCourier();
    const reason = `The broker hangs up at each event on ${this.host.prefix}/${event?.topic}. Check its access rules and size limit.`;
    this.linkTrouble = verdict === 'forbidden' ? { kind: 'refused', reason } : trouble;
    this.host.onChange();
  }

  private dropTooLarge(event: HeldEvent): void {
    this.host.outbox.drop(event);
    this.host.onTooLarge(event);
  }

  private dismissCourier(): void {
    this.courier?.stop();
    this.courier = undefined;
  }
}
