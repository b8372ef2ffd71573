import { StrongLinkError } from '../../base/errors';
import { FIRST_IN_LINE } from '../../link/turn-queue';
import { Errand, type ErrandHost, type RunOptions, type Turn } from './errand';
import { Guest, type LookReport } from './guest';
import { WaitingRoom, type WaitingRoomHost } from './waiting-room';

export type { RunOptions, Turn };

/** Of messages that may wait for a tag, and as many again of the others, which those must not crowd out. */
const MAX_WAITING = 1000;

export type AdmissionHost = { name: string } & Omit<ErrandHost, 'room' | 'lastTicket'> &
  Omit<WaitingRoomHost, 'withdraw'>;

/** Lets a bounded number of messages at the reader, in order of arrival. */
export class Admission {
  private readonly errandHost: ErrandHost;
  private readonly knownSignals = new WeakSet<AbortSignal>();
  /** Each with the function that fails it. */
  private readonly errands = new Map<Guest, { errand: Errand; fail: (error: Error) => void }>();
  private readonly admitted = { patient: 0, other: 0 };
  private lastTicket = FIRST_IN_LINE;

  constructor(private readonly host: AdmissionHost) {
    const withdraw = (guest: Guest): void => {
      if (guest.isServed) this.errands.get(guest)?.fail(guest.absence());
      else host.queue.withdraw(guest.ticket, () => guest.absence());
    };
    const room = new WaitingRoom({ ...host, withdraw });
    this.errandHost = { ...host, room, lastTicket: () => this.lastTicket };
  }

  get isBusy(): boolean {
    return this.errands.size > 0 && this.host.queue.hasWaiters;
  }

  /** Whether the work in hand may be changing a tag, so that its outcome is worth waiting for. */
  get mayBeChanging(): boolean {
    return [...this.errands.values()].some(({ errand }) => errand.mayBeChanging);
  }

  beginLook(): LookReport {
    const { lastTicket } = this;
    const { room } = this.errandHost;
    const startedAt = performance.now();
    return {
      soFar: (uids) => room.progressed(startedAt, uids),
      result: (sighting) => room.observe(lastTicket, sighting),
    };
  }

  async run<T>(work: (turn: Turn) => Promise<T>, options: RunOptions): Promise<T> {
    const { intent, wait = 0, uid, signal } = options;
    const { room } = this.errandHost;
    const kind = wait > 0 ? 'patient' : 'other';
    if (this.admitted[kind] >= MAX_WAITING) throw this.busy(wait);
    const guest = new Guest(++this.lastTicket, uid, wait);
    const errand = new Errand(this.errandHost, guest, work, options);
    if (signal) this.dismissOnAbort(signal);
    if (intent || wait > 0) room.enter(guest);
    this.admitted[kind]++;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.errands.set(guest, { errand, fail: reject });
        errand.run().then(resolve, reject);
      });
    } finally {
      room.leave(guest);
      this.errands.delete(guest);
      this.admitted[kind]--;
    }
  }

  private busy(wait: number): StrongLinkError {
    const waiting = `${MAX_WAITING} messages are already waiting for ${wait > 0 ? 'a tag on ' : ''}the reader`;
    const cure = `Send them more slowly${wait > 0 ? ', or shorten wait' : ''}.`;
    return new StrongLinkError('BUSY', `${waiting} "${this.host.name}". ${cure}`);
  }

  /** A search or a read on a silent reader can outlast a deploy's patience, so its end is not waited for. */
  private dismissOnAbort(signal: AbortSignal): void {
    if (this.knownSignals.has(signal)) return;
    this.knownSignals.add(signal);
    const { queue, stopped } = this.host;
    const dismiss = (): void => {
      for (const { errand, fail } of this.errands.values())
        if (errand.options.signal === signal && errand.canBeAbandoned) fail(stopped());
      queue.dismiss(signal, stopped);
    };
    signal.addEventListener('abort', dismiss, { once: true });
  }
}
