import { EventEmitter } from 'node:events';
import { hasCode, StrongLinkError } from '../base/errors';
import { LineRecord, type Counters } from '../link/line-record';
import type { Port } from '../link/ports/port';
import { traceEntryOf, type TraceEntry } from '../link/trace';
import { FIRST_IN_LINE, TurnQueue } from '../link/turn-queue';
import type { Tag } from '../tags/tag';
import { Admission, type RunOptions, type Turn } from './admission';
import { Connection } from './connection';
import type { Driver } from './driver';
import { Poller, type LookListener } from './poller';
import type { ReaderSettings } from './settings';
import { Tenancy, type ReaderState } from './tenancy';
import { TimedSignals } from './timed-signals';

export interface ReaderOptions {
  /** The port is open only while the reader has a user. Without this it is opened at once. */
  onDemand?: boolean;
}

/** A reader as its users see it: always there, whatever the state of the cable. */
export class Reader {
  readonly timedSignals = new TimedSignals(() => this.sendDueSignals());
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly record = new LineRecord();
  private readonly queue = new TurnQueue();
  private readonly admission: Admission;
  private readonly poller: Poller;
  private readonly tenancy: Tenancy;
  private isPolling = false;
  private closing: Promise<void> | undefined;

  constructor(
    readonly name: string,
    readonly settings: ReaderSettings,
    port: Port,
    { onDemand }: ReaderOptions = {},
  ) {
    this.admission = new Admission({
      name,
      queue: this.queue,
      onLook: (listener) => this.onLook(listener),
      isReady: () => this.isReady,
      stopped: () => this.stopped(),
    });
    this.poller = new Poller({
      interval: settings.pollInterval,
      look: () => this.look(),
      isBusy: () => this.admission.isBusy,
    });
    this.tenancy = new Tenancy({
      queue: this.queue,
      connect: (onChange) => new Connection({ name, port, settings, record: this.record, onChange }),
      windDown: () => this.windDown(),
      onChange: () => this.changed(),
      stopped: () => this.stopped(),
    });
    if (!onDemand) this.use();
  }

  get state(): ReaderState {
    return this.tenancy.state;
  }

  get counters(): Readonly<Counters> {
    return this.record.counters;
  }

  /** Keeps the port open, as `onLook` and `run` do. Each of these five returns the function that ends it. */
  use(): () => void {
    return this.tenancy.use();
  }

  onState(listener: (state: ReaderState) => void): () => void {
    this.events.on('state', listener);
    return () => this.events.off('state', listener);
  }

  onLook(listener: LookListener): () => void {
    const stops = [this.poller.listen(listener), this.use()];
    return () => stops.forEach((stop) => stop());
  }

  /** For a look that fails though the link stays up, which no message is there to report. */
  onLookFailure(listener: (error: unknown) => void): () => void {
    this.events.on('lookFailure', listener);
    return () => this.events.off('lookFailure', listener);
  }

  onTrace(listener: (entry: TraceEntry) => void): () => void {
    this.events.on('trace', listener);
    this.record.onExchange = (exchange) => this.events.emit('trace', traceEntryOf(exchange, this.isPolling));
    return () => {
      if (this.events.off('trace', listener).listenerCount('trace') === 0) this.record.onExchange = undefined;
    };
  }

  /** Gives `work` the reader to itself, in order of arrival. */
  run<T>(work: (driver: Driver, turn: Turn) => Promise<T>, options: RunOptions = {}): Promise<T> {
    const release = this.use();
    return this.admission.run((turn) => work(this.driverFor(options.signal), turn), options).finally(release);
  }

  /** Long work calls this between its steps, where it is safe to stop. */
  checkNotStopping(signal?: AbortSignal): void {
    if (this.closing || signal?.aborted) throw this.stopped();
  }

  /** Lets the work in hand reach a safe point, fails the rest, and closes the port. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private get isReady(): boolean {
    return this.state.phase === 'ready' && !this.closing;
  }

  private async shutDown(): Promise<void> {
    this.poller.pause();
    await this.tenancy.end();
  }

  private async windDown(): Promise<void> {
    const { state } = this;
    this.timedSignals.makeAllDue();
    if (state.phase !== 'ready') return;
    await this.timedSignals.sendDue(state.driver.signals).catch(() => undefined);
    await state.driver.release?.().catch(() => undefined);
  }

  private stopped(): StrongLinkError {
    const message = `The flow that uses ${this.settings.port} was stopped or redeployed before this was done.`;
    return new StrongLinkError('DISCONNECTED', message, { port: this.settings.port });
  }

  private driverFor(signal?: AbortSignal): Driver {
    this.checkNotStopping(signal);
    const { state } = this;
    if (state.phase === 'ready') return state.driver;
    const { code, message, cause } = state.phase === 'down' ? state.error : this.stopped();
    throw new StrongLinkError(code, message, { port: this.settings.port, ...cause });
  }

  private changed(): void {
    const { state } = this;
    if (this.isReady) this.poller.resume();
    else this.poller.pause();
    if (state.phase === 'ready') this.sendDueSignals();
    this.events.emit('state', state);
  }

  private sendDueSignals(): void {
    if (!this.timedSignals.hasDue) return;
    this.queue
      .run(FIRST_IN_LINE, () => this.timedSignals.sendDue(this.driverFor().signals))
      .catch(() => {
        // A reader that is down gets them when it is back; one that only lost replies, at once.
        if (this.isReady) setImmediate(() => this.sendDueSignals());
      });
  }

  /** A look in which a reply was lost says nothing about the tags. */
  private look(): Promise<Tag[] | undefined> {
    return this.queue.run(FIRST_IN_LINE, async () => {
      const { timeouts } = this.counters;
      this.isPolling = true;
      try {
        const tags = await this.driverFor().look((milliseconds) =>
          this.queue.pauseUnlessWanted(milliseconds),
        );
        return this.counters.timeouts === timeouts ? tags : undefined;
      } catch (error) {
        if (!hasCode(error, 'DISCONNECTED', 'TIMEOUT')) this.events.emit('lookFailure', error);
        return undefined;
      } finally {
        this.isPolling = false;
      }
    });
  }
}
