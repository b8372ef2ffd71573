import type { HeldEvent } from './held-queue';

const STRIKES = 3;
/** Where the broker has taken nothing else either, more is asked before events may overtake each other. */
const BLIND_STRIKES = 10;
/** Events of watch and check nodes differ in size, and no broker draws its line among them. */
const SMALL = 512;
/** Only a tag full of NDEF records gives more. */
const LARGE = 4096;
const SHORTEST_PAUSE = 2000;
/** Each try costs the connection, and so has the will say `offline` for a second. */
const LONGEST_PAUSE = 300_000;

/** All that was under way when the broker hung up. Without `event` it is state or a subscription. */
export interface Suspect {
  topic: string;
  event?: HeldEvent;
  /** Whether the broker had taken something else on that connection. */
  hadWorked: boolean;
}

/** MQTT 3 has no refusals: a broker hangs up instead. That is told from a bad line by how it repeats. */
export class HangUps {
  /** Topics that are passed over for now, so that they hold up no others. */
  readonly barred = new Set<string>();
  /** ms that a connection should last before those are tried again. */
  retryAfter = SHORTEST_PAUSE;
  /** Barred while the broker took nothing at all. */
  private readonly doubtful = new Set<string>();
  private readonly largestTaken = new Map<string, number>();
  private readonly strikes = new Map<string, { all: number; clear: number }>();

  taken(topic: string, payload = ''): void {
    this.largestTaken.set(topic, Math.max(this.largestTaken.get(topic) ?? SMALL, Buffer.byteLength(payload)));
    this.strikes.delete(topic);
  }

  /** Counts a strike. The event that is returned is too large for the broker. */
  judge({ topic, event, hadWorked }: Suspect): HeldEvent | undefined {
    const strikes = this.strikes.get(topic) ?? { all: 0, clear: 0 };
    this.strikes.set(topic, strikes);
    strikes.all++;
    if (hadWorked || !event) strikes.clear++;
    const isLarge = event && Buffer.byteLength(event.payload) > (this.largestTaken.get(topic) ?? LARGE);
    if (isLarge && strikes.clear >= STRIKES) {
      this.strikes.delete(topic);
      return event;
    }
    if (strikes.clear >= STRIKES || strikes.all >= BLIND_STRIKES) this.barred.add(topic);
    if (event && !hadWorked && strikes.clear === 0) this.doubtful.add(topic);
    return undefined;
  }

  /** The fault may have been the broker's own, so events that were passed over go first again. True if there are any. */
  brokerWorks(): boolean {
    const freed = [...this.doubtful].filter((topic) => this.barred.delete(topic));
    this.doubtful.clear();
    return freed.length > 0;
  }

  /** One more hang-up bars a topic again. While nothing else gets through, a try does no harm and comes soon. */
  retry(isWorking: boolean): void {
    this.barred.clear();
    if (isWorking) this.retryAfter = Math.min(2 * this.retryAfter, LONGEST_PAUSE);
  }

  /** A broker that has been away may come back with other rules. */
  brokerWasAway(): void {
    this.barred.clear();
    this.retryAfter = SHORTEST_PAUSE;
  }
}
