import type * as Mqtt from 'mqtt';
import { CLOSED, SILENT, troubleOf, type Trouble } from './trouble';

export interface BrokerAddress {
  url: string;
  options: Mqtt.IClientOptions;
}

export interface Publication {
  topic: string;
  payload: string;
  qos: 0 | 1;
  retain: boolean;
}

export interface SessionHost {
  onOpen(): void;
  /** Called once, unless `end` came first. */
  onEnd(trouble: Trouble): void;
}

/** ms in which a broker on a sound line answers. */
export const LEAST_PATIENCE = 2000;
const LONGEST_WAIT = 30_000;
/** Silence is counted in ticks, so that a stall of our own is not taken for the broker's. */
const TICK = 500;
/** A large event on a bad mobile line takes its time. */
const SLOWEST_BYTES_A_MS = 4;
/** Mosquitto's default for unacknowledged messages. */
const WIDEST_WINDOW = 20;

/** One connection. The library neither reconnects nor resends: only the outbox knows the order. */
export class Session {
  /** How many publications may be unacknowledged. */
  window = WIDEST_WINDOW;
  /** ms that this line may take to answer, judged by its handshake. */
  patience = LEAST_PATIENCE;
  private readonly client: Mqtt.MqttClient;
  private readonly waiting = { count: 0, bytes: 0, unheard: 0, unacknowledged: 0 };
  private watchdog: NodeJS.Timeout | undefined;
  private hasEnded = false;

  constructor(
    { url, options }: BrokerAddress,
    private readonly host: SessionHost,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- It takes as long to load as the whole package.
    const { connect } = require('mqtt') as typeof Mqtt;
    this.client = connect(url, { ...options, clean: true, reconnectPeriod: 0, connectTimeout: LONGEST_WAIT });
    const startedAt = performance.now();
    this.client.on('error', (error) => this.fail(troubleOf(error)));
    this.client.on('close', () => this.fail(CLOSED));
    this.client.on('packetreceive', () => (this.waiting.unheard = 0));
    this.client.on('connect', ({ properties }) => {
      if (this.hasEnded) return;
      (this.client.stream as { setNoDelay?(on: boolean): void }).setNoDelay?.(true);
      this.window = Math.min(WIDEST_WINDOW, properties?.receiveMaximum ?? Infinity);
      this.patience = Math.min(LONGEST_WAIT, Math.max(LEAST_PATIENCE, 3 * (performance.now() - startedAt)));
      host.onOpen();
    });
  }

  /** `onAnswer` gets the refusal, if any. It is not called once the session has ended. */
  publish({ topic, payload, qos, retain }: Publication, onAnswer: (refusal?: Error) => void): void {
    this.client.publish(topic, payload, { qos, retain }, this.awaiting(payload.length, onAnswer));
  }

  /** For messages published from now on. */
  listen(topic: string, onMessage: (text: string) => void, onAnswer: () => void): void {
    this.client.on('message', (heard, payload, { retain }) => {
      if (heard === topic && !retain) onMessage(payload.toString());
    });
    this.client.subscribe(topic, this.awaiting(0, onAnswer));
  }

  /** Without a word, so that the broker publishes the will. */
  end(): void {
    this.hasEnded = true;
    clearInterval(this.watchdog);
    this.client.end(true);
    this.client.stream.destroy();
  }

  /** Takes leave of the broker, which then forgets the will. */
  async leave(): Promise<void> {
    this.hasEnded = true;
    await new Promise((done) => {
      setTimeout(done, TICK).unref();
      this.client.end(false, done);
    });
    this.end();
  }

  private awaiting(bytes: number, onAnswer: (refusal?: Error) => void): (refusal?: Error | null) => void {
    const { waiting } = this;
    waiting.count++;
    waiting.bytes += bytes;
    this.watchdog ??= setInterval(() => this.tick(), TICK);
    return (refusal) => {
      // The library fails what is under way before it says why the connection ends.
      if (this.hasEnded || refusal?.message === 'Connection closed') return;
      waiting.count--;
      waiting.bytes -= bytes;
      waiting.unacknowledged = 0;
      onAnswer(refusal ?? undefined);
    };
  }

  private fail(trouble: Trouble): void {
    if (this.hasEnded) return;
    this.end();
    this.host.onEnd(trouble);
  }

  private tick(): void {
    const { waiting } = this;
    if (waiting.count === 0) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
      return;
    }
    waiting.unheard += TICK;
    waiting.unacknowledged += TICK;
    const sending = Math.floor(waiting.bytes / SLOWEST_BYTES_A_MS / TICK) * TICK;
    if (waiting.unheard > this.patience + sending || waiting.unacknowledged > LONGEST_WAIT + sending)
      this.fail(SILENT);
    // A broker that is only slow to acknowledge still answers this.
    else if (waiting.unheard === 2 * TICK) this.client.sendPing();
  }
}
