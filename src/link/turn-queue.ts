interface Waiter {
  ticket: number;
  owner: unknown;
  resolve(): void;
  reject(error: Error): void;
}

/** Goes before every message. */
export const FIRST_IN_LINE = 0;

/** Lets one piece of work at a time use the reader, lowest ticket first. */
export class TurnQueue {
  private waiters: Waiter[] = [];
  private isTaken = false;
  private onWaiter: (() => void) | undefined;

  get hasWaiters(): boolean {
    return this.waiters.length > 0;
  }

  async run<T>(ticket: number, work: () => Promise<T>, owner?: unknown): Promise<T> {
    if (this.isTaken) {
      await new Promise<void>((resolve, reject) => {
        const place = this.waiters.findLastIndex((waiter) => waiter.ticket <= ticket) + 1;
        this.waiters.splice(place, 0, { ticket, owner, resolve, reject });
        this.onWaiter?.();
      });
    }
    this.isTaken = true;
    try {
      return await work();
    } finally {
      const next = this.waiters.shift();
      this.isTaken = next !== undefined;
      next?.resolve();
    }
  }

  /** For the work that has the turn: a pause that ends as soon as another is waiting. */
  pauseUnlessWanted(milliseconds: number): Promise<void> {
    if (this.hasWaiters) return Promise.resolve();
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.onWaiter = undefined;
        resolve();
      };
      const timer = setTimeout(end, milliseconds);
      this.onWaiter = end;
    });
  }

  /** Fails the work of one owner that has not started. */
  dismiss(owner: unknown, error: () => Error): void {
    const dismissed = this.waiters.filter((waiter) => waiter.owner === owner);
    this.waiters = this.waiters.filter((waiter) => waiter.owner !== owner);
    for (const waiter of dismissed) waiter.reject(error());
  }

  /** The same for one ticket. */
  withdraw(ticket: number, error: () => Error): void {
    const place = this.waiters.findIndex((waiter) => waiter.ticket === ticket);
    if (place >= 0) this.waiters.splice(place, 1)[0].reject(error());
  }
}
