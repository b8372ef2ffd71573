/** A confirmed opening has at least this many looks, and the last begins this many ms after the first. */
const CONFIRMATION = { looks: 2, time: 90 };
/** After this many complete looks in a row have failed, one technology may be spoiling them all. */
const FAILURES_ALLOWED = 3;

/** A listener's first looks, and its first after an outage. They cover every technology. */
export class Opening {
  private looks = 0;
  private failures = 0;
  private firstAt: number | undefined;

  /** One look can miss a tag, such as one that is still powering up. With `isConfirmed`, that is not enough. */
  constructor(private readonly isConfirmed: boolean) {}

  /** Looks that failed have still shown the driver which technologies have a tag, so an ordinary one will do. */
  get needsCompleteLook(): boolean {
    return this.failures < FAILURES_ALLOWED;
  }

  noteFailure(): void {
    this.failures++;
  }

  /** Whether this look ends it. */
  noteLook(startedAt: number): boolean {
    this.firstAt ??= startedAt;
    const isEnough = ++this.looks >= CONFIRMATION.looks && startedAt - this.firstAt >= CONFIRMATION.time;
    return isEnough || !this.isConfirmed;
  }
}
