import type { HangUps, Suspect } from './hang-ups';
import type { HeldEvent } from './held-queue';
import type { Outbox } from './outbox';
import { Refusals } from './refusals';
import { GRACE } from './saver';
import type { Publication, Session } from './session';
import { isTooLarge } from './trouble';

export interface CourierHost {
  outbox: Outbox;
  prefix: string;
  /** What the broker should retain, by topic, in the order of sending. An empty text clears the topic. */
  retained(): ReadonlyMap<string, string>;
  onRetained(topic: string, payload: string): void;
  /** Topics on which `online` means that someone has started who wants the state again. */
  birthTopics: Iterable<string>;
  hangUps: HangUps;
  onTaken(event: HeldEvent): void;
  onTooLarge(event: HeldEvent): void;
  /** The latest refusal or `hasBeenAnswered` has changed. */
  onChange(): void;
}

/** ms after which a notice would be news of the past. */
const NOTICE_LIFE = 3000;

/**
 * Does the sending on one session. Events go many at a time. State and notices go before those that wait, but alone:
 * aedes loses a message that one of another kind overtakes.
 */
export class Courier {
  readonly underWay = new Set<HeldEvent>();
  readonly refusals = new Refusals({
    onChange: () => this.host.onChange(),
    onRetry: () => this.retry(),
  });
  hasBeenAnswered = false;
  private readonly told = new Map<string, string>();
  private readonly notices: (Publication & { until: number })[] = [];
  private readonly subscribed = new Set<string>();
  /** The topic of the state, notice or subscription that is under way. */
  private other: string | undefined;
  private onIdle: (() => void) | undefined;

  constructor(
    private readonly session: Session,
    private readonly host: CourierHost,
    /** Whether to send the first event alone, to see whether it was what broke the last connection. */
    private isWary: boolean,
  ) {
    host.outbox.rewind();
  }

  /** What a hang-up now would be about, if that can be told. */
  get suspect(): Suspect | undefined {
    const hadWorked = this.hasBeenAnswered;
    if (this.other !== undefined) return { topic: this.other, hadWorked };
    const [event] = this.underWay;
    return this.underWay.size === 1 ? { topic: this.topicOf(event), event, hadWorked } : undefined;
  }

  /** Sends whatever is due. */
  pump(): void {
    if (this.other !== undefined) return;
    for (const topic of this.host.birthTopics)
      if (!this.subscribed.has(topic) && this.isOpen(topic))
        return this.underWay.size === 0 ? this.subscribe(topic) : undefined;
    while (this.notices.length > 0 && this.notices[0].until < performance.now()) this.notices.shift();
    const other = this.notices[0] ?? this.dueState();
    if (other) return this.underWay.size === 0 ? this.sendOther(other) : undefined;
    if (this.onIdle) return this.underWay.size === 0 ? this.onIdle() : undefined;
    const isWanted = (event: HeldEvent): boolean =>
      !this.underWay.has(event) && this.isOpen(this.topicOf(event));
    while (this.underWay.size < (this.isWary ? 1 : this.session.window)) {
      const event = this.host.outbox.next(isWanted);
      if (!event) break;
      this.sendEvent(event);
    }
    if (this.underWay.size === 0 && this.refusals.paused.size === 0) this.refusals.forget();
  }

  /** Sends a new event, unless others are in the way. True if it has gone to a broker that is answering promptly. */
  offer(event: HeldEvent): boolean {
    // It must not overtake one that the broker would now accept.
    if (this.refusals.paused.size > 0 && this.underWay.size === 0) this.refusals.retry();
    else this.pump();
    const [oldest] = this.underWay;
    return this.hasBeenAnswered && this.underWay.has(event) && event.since - oldest.since < GRACE;
  }

  /** Comes back to the topics that it has passed over. */
  retry({ isWary = false } = {}): void {
    this.isWary ||= isWary;
    this.host.outbox.rewind();
    this.pump();
  }

  /** At most once, and only on this connection. */
  notify(topic: string, payload: string): void {
    this.notices.push({ topic, payload, qos: 0, retain: false, until: performance.now() + NOTICE_LIFE });
    this.pump();
  }

  /** Starts no more events. Resolves when the broker has those under way, and the state. */
  finish(): Promise<void> {
    return new Promise((done) => {
      this.onIdle = done;
      this.pump();
    });
  }

  stop(): void {
    this.refusals.stop();
    this.onIdle?.();
  }

  private topicOf(event: HeldEvent): string {
    return `${this.host.prefix}/${event.topic}`;
  }

  private isOpen(topic: string): boolean {
    return !this.refusals.paused.has(topic) && !this.host.hangUps.barred.has(topic);
  }

  private subscribe(topic: string): void {
    this.other = topic;
    this.subscribed.add(topic);
    const hear = (text: string): void => {
      if (text !== 'online') return;
      this.told.clear();
      this.pump();
    };
    this.session.listen(topic, hear, () => {
      this.other = undefined;
      this.host.hangUps.taken(topic);
      this.pump();
    });
  }

  private dueState(): Publication | undefined {
    for (const [topic, payload] of this.host.retained())
      if (this.told.get(topic) !== payload && this.isOpen(topic))
        return { topic, payload, qos: 1, retain: true };
    return undefined;
  }

  private sendOther(publication: Publication): void {
    const { topic, payload, retain } = publication;
    if (!retain) this.notices.shift();
    this.other = topic;
    this.session.publish(publication, (refusal) => {
      this.other = undefined;
      if (retain && !refusal) {
        this.told.set(topic, payload);
        this.host.hangUps.taken(topic);
        this.host.onRetained(topic, payload);
      }
      this.answered(topic, refusal);
      this.pump();
    });
  }

  private sendEvent(event: HeldEvent): void {
    this.underWay.add(event);
    const publication = {
      topic: this.topicOf(event),
      payload: event.payload,
      qos: 1,
      retain: false,
    } as const;
    this.session.publish(publication, (refusal) => {
      this.underWay.delete(event);
      this.isWary = false;
      if (!refusal) {
        this.host.hangUps.taken(publication.topic, event.payload);
        this.host.onTaken(event);
      }
      if (refusal && isTooLarge(refusal)) this.host.onTooLarge(event);
      else this.answered(publication.topic, refusal);
      this.pump();
    });
  }

  private answered(topic: string, refusal: Error | undefined): void {
    this.refusals.answered(topic, refusal);
    if (this.hasBeenAnswered) return;
    this.hasBeenAnswered = true;
    if (this.host.hangUps.brokerWorks()) this.retry({ isWary: true });
    this.host.onChange();
  }
}
