import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, StrongLinkError } from '../../base/errors';
import { Line } from '../../link/line';
import type { LineRecord } from '../../link/line-record';
import type { Port } from '../../link/ports/port';
import { Detector } from './detection';
import type { Driver, KeptState } from '../driver';
import { PortClaim } from './port-claim';
import type { ReaderSettings } from '../settings';

const RETRY_DELAY = 250;

/** `isProvisional`: no quick reader has answered, and the first search for a slow one goes on. */
export type ConnectionState =
  | { phase: 'connecting' }
  | { phase: 'ready'; driver: Driver }
  | { phase: 'down'; error: StrongLinkError; isProvisional?: true };

export interface ConnectionOptions {
  name: string;
  port: Port;
  settings: ReaderSettings;
  record: LineRecord;
  /** Nobody uses the reader any more, so its port will soon be free. */
  isLeaving: () => boolean;
  onChange: (state: ConnectionState) => void;
}

/** Opens the port and finds the reader, again and again, until it is stopped. */
export class Connection {
  state: ConnectionState = { phase: 'connecting' };
  private readonly stopping = new AbortController();
  private readonly detector: Detector;
  private readonly claim: PortClaim;
  private readonly kept: KeptState;
  private readonly finished: Promise<void>;
  private line: Line | undefined;

  constructor(private readonly options: ConnectionOptions) {
    this.detector = new Detector(options.settings);
    this.claim = new PortClaim(options.port, options.name, options.settings, options.isLeaving);
    this.kept = {
      antennaOn: true,
      deviceId: options.settings.deviceId,
      quietTags: new Set(),
      silences: new Map(),
    };
    this.finished = this.keepConnected();
  }

  /** Its first attempt is not over. */
  get isUndecided(): boolean {
    const { state } = this;
    return state.phase === 'connecting' || (state.phase === 'down' && state.isProvisional === true);
  }

  /** Resolves when the port is closed and free for others. */
  stop(reason: StrongLinkError): Promise<void> {
    this.stopping.abort(reason);
    this.line?.end(reason);
    void this.claim.release();
    return this.finished;
  }

  private async keepConnected(): Promise<void> {
    const { signal } = this.stopping;
    // Whoever is building this connection must be ready before the first report.
    await Promise.resolve();
    while (!signal.aborted) {
      const error = await this.serve().catch((failure: unknown) =>
        failure instanceof StrongLinkError
          ? failure
          : new StrongLinkError('DISCONNECTED', `${this.options.port.name}: ${messageOf(failure)}`),
      );
      this.change({ phase: 'down', error: signal.aborted ? (signal.reason as StrongLinkError) : error });
      this.line?.end(error);
      this.line = undefined;
      await this.claim.afterFailure(error);
      const delay = Math.max(RETRY_DELAY, this.options.port.retryDelay ?? 0);
      await sleep(delay, undefined, { signal }).catch(() => undefined);
    }
    if (this.state.phase === 'connecting')
      this.change({ phase: 'down', error: signal.reason as StrongLinkError });
    await this.claim.release();
  }

  /** One line, from the search for its reader to the reason for its end. */
  private async serve(): Promise<StrongLinkError> {
    const { port, settings, record } = this.options;
    const { signal } = this.stopping;
    const line = new Line(port.name, await this.claim.take(this.detector.firstRate, signal), record);
    this.line = line;
    signal.throwIfAborted();
    const driver = await this.detector.find({ line, settings, kept: this.kept }, (error) => {
      if (this.state.phase === 'connecting') this.change({ phase: 'down', error, isProvisional: true });
    });
    record.counters.connections++;
    this.claim.afterSuccess();
    this.change({ phase: 'ready', driver });
    return line.ended;
  }

  private change(state: ConnectionState): void {
    const { state: before, isUndecided: wasUndecided } = this;
    this.state = state;
    const isSame =
      before.phase === 'down' && state.phase === 'down' && before.error.message === state.error.message;
    if (!isSame || wasUndecided) this.options.onChange(state);
  }
}
