/** ms without an exchange after which the reader is asked whether it is still there. */
const QUIET_TIME = 5000;

export interface HeartbeatHost {
  exchanges: () => number;
  /** Never rejects. */
  ping: () => Promise<unknown>;
}

/** Finds a dead reader that nobody is using. The channel takes the link down if the question goes unanswered. */
export class Heartbeat {
  private timer: NodeJS.Timeout | undefined;
  private exchanges = 0;
  private quietSince = 0;

  constructor(private readonly host: HeartbeatHost) {}

  resume(): void {
    this.pause();
    this.noteTurn();
    this.quietSince = performance.now();
    this.schedule();
  }

  pause(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Call it after each turn. Not every turn reaches the reader. */
  noteTurn(): void {
    if (this.host.exchanges() !== this.exchanges) this.quietSince = performance.now();
    this.exchanges = this.host.exchanges();
  }

  private schedule(): void {
    const timer = setTimeout(() => void this.beat(timer), this.quietSince + QUIET_TIME - performance.now());
    this.timer = timer.unref();
  }

  private async beat(timer: NodeJS.Timeout): Promise<void> {
    this.noteTurn();
    if (performance.now() - this.quietSince >= QUIET_TIME) {
      await this.host.ping();
      this.noteTurn();
      this.quietSince = performance.now();
    }
    if (this.timer === timer) this.schedule();
  }
}
