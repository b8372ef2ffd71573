const RETRY = 2000;

/** Topics that the broker refuses. They pause between tries, so that their events wait in order and hold up no others. */
export class Refusals {
  /** The latest, until its topic is accepted. */
  latest: { topic: string; reason: string } | undefined;
  readonly paused = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly host: { onRetry(): void; onChange(): void }) {}

  answered(topic: string, refusal: Error | undefined): void {
    if (!refusal) return this.latest?.topic === topic ? this.forget() : undefined;
    this.paused.add(topic);
    this.timer ??= setTimeout(() => this.retry(), RETRY);
    this.latest = { topic, reason: `The broker refuses ${topic} (${refusal.message}).` };
    this.host.onChange();
  }

  forget(): void {
    if (!this.latest) return;
    this.latest = undefined;
    this.host.onChange();
  }

  retry(): void {
    this.stop();
    this.paused.clear();
    this.host.onRetry();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
