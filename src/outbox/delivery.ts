import { BrokerLink, type LinkHost } from './broker-link';
import { Courier, type CourierHost } from './courier';
import { HangUps } from './hang-ups';
import type { HeldEvent } from './held-queue';
import type { NewEvent } from './outbox';
import type { Session } from './session';
import type { Trouble } from './trouble';

export interface DeliveryHost
  extends
    Pick<LinkHost, 'address'>,
    Pick<CourierHost, 'outbox' | 'prefix' | 'retained' | 'onRetained' | 'birthTopics'> {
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
  private barredRetry: NodeJS.Timeout | undefined;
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
    const [barred] = this.hangUps.barred;
    if (barred)
      return {
        kind: 'refused',
        reason: `The broker hangs up at each use of ${barred}. Check its access rules and size limit.`,
      };
    return this.courier?.hasBeenAnswered ? undefined : this.linkTrouble;
  }

  /** Also when the address has changed. */
  connect(): void {
    this.dismissCourier();
    this.hangUps.brokerWasAway();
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
    const { host, hangUps } = this;
    const { outbox } = host;
    const courierHost: CourierHost = {
      ...host,
      hangUps,
      onTaken: (event) => {
        this.isWary = false;
        outbox.remove(event);
        if (outbox.size === 0) outbox.caughtUp();
      },
      onTooLarge: (event) => this.dropTooLarge(event),
    };
    // A broker may let us in and then say nothing, again and again.
    if (this.linkTrouble?.kind !== 'silent') this.linkTrouble = undefined;
    const courier = (this.courier = new Courier(session, courierHost, this.isWary));
    const retry = (): void => {
      hangUps.retry(courier.hasBeenAnswered);
      courier.retry({ isWary: true });
      host.onChange();
    };
    if (hangUps.barred.size > 0) this.barredRetry = setTimeout(retry, hangUps.retryAfter);
    courier.pump();
    host.onChange();
  }

  private down(trouble: Trouble): void {
    const { courier, hangUps } = this;
    if (!courier) hangUps.brokerWasAway();
    const suspect = trouble.kind !== 'silent' && courier?.suspect;
    const tooLarge = suspect && hangUps.judge(suspect);
    if (tooLarge) this.dropTooLarge(tooLarge);
    if (courier?.underWay.size) {
      this.isWary = true;
      // No acknowledgement will come for these, so there is nothing to wait for.
      void this.host.outbox.save();
    }
    this.dismissCourier();
    this.linkTrouble = trouble;
    this.host.onChange();
  }

  private dropTooLarge(event: HeldEvent): void {
    this.host.outbox.drop(event);
    this.host.onTooLarge(event);
  }

  private dismissCourier(): void {
    clearTimeout(this.barredRetry);
    this.courier?.stop();
    this.courier = undefined;
  }
}
