import { setTimeout as sleep } from 'node:timers/promises';
import { StrongLinkError } from '../../base/errors';
import type { Port } from '../../link/ports/port';
import { Wire } from '../../link/wire';
import { canShare, type ReaderSettings } from '../settings';

/** ms of silence after which a port is opened afresh, in case its adapter is stuck. It doubles each time. */
const FIRST_REOPENING = 60_000;
/** ms to wait for another reader's port: a deploy starts the new users before it lets the old ones go. */
const HANDOVER = { step: 25, shortest: 500, longest: 15_000 };

/** Those that may use their port. */
const granted = new Set<PortClaim>();

/** One reader's hold on a port. Of two that cannot share one, the first has it for as long as it exists. */
export class PortClaim {
  private wire: Wire | undefined;
  private released: Promise<void> | undefined;
  private reopenAfter = FIRST_REOPENING;
  private isNew = true;

  constructor(
    private readonly port: Port,
    private readonly owner: string,
    private readonly settings: ReaderSettings,
    private readonly isLeaving: () => boolean,
  ) {}

  /** The wire that it still holds, that of a reader on the same port, or a new one at `baud`. */
  async take(baud: number, signal: AbortSignal): Promise<Wire> {
    const { port, settings } = this;
    await port.locate?.(signal);
    // A symbolic link can come to point elsewhere.
    if (this.wire?.endReason || this.wire?.identity !== port.identity?.()) await this.letGo();
    if (this.isNew) await this.awaitHandover(signal);
    for (const { released } of this.neighbours()) await released;
    signal.throwIfAborted();
    const wire = this.wire ?? this.joinable() ?? new Wire(port, { baud, timeout: settings.timeout });
    this.wire = wire;
    wire.holders.add(this);
    await wire.opened.catch(async (error: unknown) => {
      await wire.close();
      throw error;
    });
    return wire;
  }

  /** The port stays open where it can: serialport never frees all that an opening took. */
  async afterFailure(reason: StrongLinkError): Promise<void> {
    const { wire } = this;
    if (!wire) return;
    const isStuck = !wire.endReason && performance.now() - wire.heardAt > this.reopenAfter;
    if (isStuck) this.reopenAfter *= 2;
    if (isStuck || (this.port.diesSilently && !wire.isShared)) await wire.close(reason);
  }

  afterSuccess(): void {
    this.reopenAfter = FIRST_REOPENING;
  }

  /** Resolves when the port is free for others. */
  release(): Promise<void> {
    this.released ??= this.letGo().then(() => void granted.delete(this));
    return this.released;
  }

  private async letGo(): Promise<void> {
    const { wire } = this;
    wire?.holders.delete(this);
    if (wire?.endReason || wire?.holders.size === 0) await wire.close();
    this.wire = undefined;
  }

  private neighbours(): PortClaim[] {
    const identity = this.port.identity?.();
    if (identity === undefined) return [];
    return [...granted].filter((claim) => claim !== this && claim.port.identity?.() === identity);
  }

  private rival(): PortClaim | undefined {
    return this.neighbours().find(({ settings }) => !canShare(settings, this.settings));
  }

  private async awaitHandover(signal: AbortSignal): Promise<void> {
    const { step, shortest, longest } = HANDOVER;
    this.isNew = false;
    for (let waited = 0; waited < (this.rival()?.isLeaving() ? longest : shortest); waited += step) {
      if (!this.rival()) return;
      await sleep(step, undefined, { signal });
    }
  }

  /** Throws if the port is another's alone. */
  private joinable(): Wire | undefined {
    const neighbours = this.neighbours();
    const rival = this.rival();
    granted.delete(this);
    if (rival) {
      throw new StrongLinkError(
        'DISCONNECTED',
        `${this.port.name} is already used by the reader "${rival.owner}". Use that reader in all nodes, and delete this one. ` +
          'Only SL500s can share a port, each with a device id of its own other than 0000.',
      );
    }
    granted.add(this);
    const identity = this.port.identity?.();
    return neighbours.find(({ wire }) => wire && !wire.endReason && wire.identity === identity)?.wire;
  }
}
