import { EventEmitter } from 'node:events';
import { StrongLinkError } from '../base/errors';
import { LineRecord, type Counters } from '../link/line-record';
import type { Port } from '../link/ports/port';
import { traceEntryOf, type TraceEntry } from '../link/trace';
import { TurnQueue } from '../link/turn-queue';
import { Admission, type RunOptions, type Turn } from './queueing/admission';
import { Chores } from './background/chores';
import { hastenClosing } from './connecting/closing';
import { Connection } from './connecting/connection';
import type { Driver } from './driver';
import { Poller, type ListenOptions, type LookListener } from './background/poller';
import type { ReaderSettings } from './settings';
import { Tenancy, type ReaderState } from './connecting/tenancy';
import type { TimedSignals } from './background/timed-signals';

export interface ReaderOptions {
  /** The port is open only while the reader has a user. Without this it is opened at once. */
  onDemand?: boolean;
}

/** A reader as its users see it: always there, whatever the state of the cable. */
export class Reader {
  readonly timedSignals: TimedSignals;
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly record = new LineRecord();
  private readonly queue = new TurnQueue();
  private readonly admission: Admission;
  private readonly poller: Poller;
  private readonly tenancy: Tenancy;
  private readonly chores: Chores;
  private closing: Promise<void> | undefined;

  constructor(
    readonly name: string,
    readonly settings: ReaderSettings,
    private readonly port: Port,
    { onDemand }: ReaderOptions = {},
  ) {
    this.chores = new Chores({
      queue: this.queue,
      counters: this.counters,
      driver: () => this.driverFor(),
      beginLook: () => this.admission.beginLook(),
      onFailure: (error) => this.events.emit('lookFailure', error),
      isReady: () => this.isReady,
    });
    this.timedSignals = this.chores.timedSignals;
    this.admission = new Admission({
      name,
      queue: this.queue,
      onLook: (listener) => this.onLook(listener),
      survey: (isWanted) => this.chores.look(true, isWanted),
      isGoingRound: () => this.poller.isLooking && this.driver?.hasModes === true,
      isReady: () => this.isReady,
      isAlwaysThorough: () => !this.driver?.survey,
      stopped: () => this.stopped(),
    });
    this.poller = new Poller({
      interval: settings.pollInterval,
      look: (isComplete) => this.chores.look(isComplete),
      isBusy: () => this.admission.isBusy,
    });
    this.tenancy = new Tenancy({
      queue: this.queue,
      connect: (onChange) =>
        new Connection({
          name,
          port,
          settings,
          record: this.record,
          isLeaving: () => !this.tenancy.isWanted,
          onChange,
        }),
      windDown: () =>
        this.chores.windDown(
          () => this.driver,
          () => this.tenancy.hasConnection,
        ),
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

  onLook(listener: LookListener, options?: ListenOptions): () => void {
    const stops = [this.poller.listen(listener, options), this.use()];
    return () => stops.forEach((stop) => stop());
  }

  /** For a look that fails though the link stays up, which no message is there to report. */
  onLookFailure(listener: (error: unknown) => void): () => void {
    this.events.on('lookFailure', listener);
    return () => this.events.off('lookFailure', listener);
  }

  onTrace(listener: (entry: TraceEntry) => void): () => void {
    this.events.on('trace', listener);
    this.record.onExchange = (exchange) =>
      this.events.emit('trace', traceEntryOf(exchange, this.chores.isAsking));
    return () => {
      if (this.events.off('trace', listener).listenerCount('trace') === 0) this.record.onExchange = undefined;
    };
  }

  /** Gives `work` the reader to itself, in order of arrival. */
  run<T>(work: (driver: Driver, turn: Turn) => Promise<T>, options: RunOptions = {}): Promise<T> {
    const release = this.use();
    return this.admission
      .run((turn) => work(this.driverFor(options.signal), turn), options)
      .finally(() => {
        this.chores.heartbeat.noteTurn();
        release();
      });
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

  private get driver(): Driver | undefined {
    const { state } = this;
    return state.phase === 'ready' ? state.driver : undefined;
  }

  private async shutDown(): Promise<void> {
    this.poller.pause();
    this.chores.heartbeat.pause();
    const stopHastening = hastenClosing({
      counters: this.counters,
      line: () => this.driver?.channel.line,
      isChanging: () => this.admission.mayBeChanging,
      owesSignals: () => this.timedSignals.hasPending,
      drop: () => this.tenancy.drop(),
    });
    await this.tenancy.end();
    stopHastening();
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
    for (const loop of [this.poller, this.chores.heartbeat]) loop[this.isReady ? 'resume' : 'pause']();
    if (state.phase === 'ready') this.endOwedSignals(state.driver);
    this.events.emit('state', state);
  }

  private endOwedSignals({ model }: Driver): void {
    const { port, deviceId } = this.settings;
    // A simulated reader does not outlive its config node.
    if (this.port.identity) this.timedSignals.takeOver(`${port} ${deviceId} ${model}`);
    this.chores.sendDueSignals();
  }
}
