export interface HeldEvent {
  id: string;
  /** Below the prefix, which may have changed by the time it is sent. */
  topic: string;
  payload: string;
  /** When this process got it, on the clock that nobody sets. */
  since: number;
  /** By the wall clock, for an event from before a restart. */
  at?: number;
  isGone?: boolean;
}

const SLACK = 1000;

/** Events in order. Any can be removed, and working through them takes linear time. */
export class HeldQueue {
  private events: HeldEvent[] = [];
  private head = 0;
  private cursor = 0;
  size = 0;

  get oldest(): HeldEvent | undefined {
    while (this.events[this.head]?.isGone) this.head++;
    return this.events[this.head];
  }

  all(): HeldEvent[] {
    return this.events.filter(({ isGone }) => !isGone);
  }

  push(event: HeldEvent): void {
    this.events.push(event);
    this.size++;
  }

  putFirst(events: HeldEvent[]): void {
    this.replace(events.concat(this.all()));
  }

  remove(event: HeldEvent): void {
    event.isGone = true;
    if (this.events.length > 2 * --this.size + SLACK) this.replace(this.all());
  }

  /** The next that is wanted. Those passed over come up again after `rewind`, and may do so sooner. */
  next(isWanted: (event: HeldEvent) => boolean): HeldEvent | undefined {
    while (this.cursor < this.events.length) {
      const event = this.events[this.cursor++];
      if (!event.isGone && isWanted(event)) return event;
    }
    return undefined;
  }

  rewind(): void {
    this.cursor = this.head;
  }

  private replace(events: HeldEvent[]): void {
    this.events = events;
    this.size = events.length;
    this.head = this.cursor = 0;
  }
}
