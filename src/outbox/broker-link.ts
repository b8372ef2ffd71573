import { LEAST_PATIENCE, Session, type BrokerAddress } from './session';
import { SILENT, troubleOf, type Trouble } from './trouble';

export interface LinkHost {
  /** Asked at each attempt. Undefined while there is no broker to ask. */
  address(): BrokerAddress | undefined;
  onUp(session: Session): void;
  /** Also for each attempt that fails. */
  onDown(trouble: Trouble): void;
}

const RETRY = 1000;
const NO_BROKER: Trouble = {
  kind: 'missing',
  reason: 'This node has no broker. Choose or add one in its dialog.',
};

/**
 * Keeps one session open. An attempt that gets no answer is left to run, in case the line is slow, while fresh ones
 * are made beside it, in case the broker has come back.
 */
export class BrokerLink {
  session: Session | undefined;
  private attempts: Session[] = [];
  private patience = LEAST_PATIENCE;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly host: LinkHost) {}

  /** Drops whatever connection there is, and makes a new one. */
  connect(): void {
    this.stop()?.end();
    this.attempt();
  }

  /** Makes no more attempts. The open session, if any, is the caller's to end. */
  stop(): Session | undefined {
    const { session } = this;
    clearTimeout(this.timer);
    for (const attempt of this.attempts.splice(0)) attempt.end();
    this.session = undefined;
    return session;
  }

  private attempt(): void {
    const address = this.host.address();
    if (!address) return this.failed(NO_BROKER, RETRY);
    for (const overtaken of this.attempts.splice(1)) overtaken.end();
    try {
      const session: Session = new Session(address, {
        onOpen: () => this.opened(session),
        onEnd: (trouble) => this.ended(session, trouble),
      });
      this.attempts.push(session);
      this.timer = setTimeout(() => this.failed(SILENT, 0), this.patience);
    } catch (error) {
      // Such as a key that does not fit its certificate.
      this.failed(troubleOf(error), RETRY);
    }
  }

  private opened(session: Session): void {
    this.attempts = this.attempts.filter((attempt) => attempt !== session);
    this.stop();
    this.session = session;
    this.patience = session.patience;
    this.host.onUp(session);
  }

  private ended(session: Session, trouble: Trouble): void {
    this.attempts = this.attempts.filter((attempt) => attempt !== session);
    this.session = undefined;
    this.failed(trouble, trouble.kind === 'silent' ? 0 : RETRY);
  }

  private failed(trouble: Trouble, pause: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.attempt(), pause);
    this.host.onDown(trouble);
  }
}
