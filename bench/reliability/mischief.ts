import { FAULT_KINDS, type Fault } from '../../src/simulator/faults';
import type { SimulatedReader, SimulatedTag } from '../../src/simulator/simulated-reader';
import type { Random } from './random';

const HARDWARE_FAULTS = ['unplug', 'powerCut', 'silence', 'echo', 'swap'] as const;
const MOVES: readonly string[] = ['swap', 'pullBefore', 'pullAfter', 'tear'];
/** In timeouts. The longest outlasts the search for a silent reader, and so a reconnection. */
const DELAYS = [0.5, 1.2, 2.5, 3.5, 8];
const JUNK = ['BDFF', 'BDFF31', 'AABBFF00', 'AABB', 'AA', '0D0A6C6F67696E3A20'].map((hex) =>
  Buffer.from(hex, 'hex'),
);

/** Strikes a share of all requests with a fault of any kind. */
export class Mischief {
  readonly counts: Record<string, number> = {};
  /** Whether the present operation has met a tear. */
  hasTorn = false;
  /** A hand moves once during an operation, not to and fro between two exchanges. */
  private hasMovedTags = false;

  constructor(
    private readonly simulator: SimulatedReader,
    private readonly random: Random,
    private readonly options: { rate: number; timeout: number; intruder: SimulatedTag },
  ) {
    simulator.faults.decide = () => (random.chance(options.rate) ? this.strike() : undefined);
  }

  nextOperation(): void {
    this.hasMovedTags = false;
    this.hasTorn = false;
  }

  private strike(): Fault | undefined {
    const { random, simulator } = this;
    const { faults } = simulator;
    const kind = random.pick([...FAULT_KINDS, ...FAULT_KINDS, ...HARDWARE_FAULTS]);
    const ms = random.pick(DELAYS) * this.options.timeout;
    if (MOVES.includes(kind)) {
      if (this.hasMovedTags) return undefined;
      this.hasMovedTags = true;
    }
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
    switch (kind) {
      case 'unplug':
        faults.unplug();
        return void setTimeout(() => faults.replug(), ms);
      case 'powerCut':
        // After the command has acted, and before or after its reply has gone out.
        return void setTimeout(() => faults.powerCut(random.pick([0, ms])), random.below(3));
      case 'silence':
        faults.silent = true;
        return void setTimeout(() => (faults.silent = false), ms);
      case 'echo':
        faults.echo = !faults.echo;
        return undefined;
      case 'tear':
        this.hasTorn = true;
        return { kind };
      case 'swap':
        simulator.remove();
        return void simulator.place(this.options.intruder);
      default:
        return {
          kind,
          ms,
          bytes: random.chance(0.5) ? random.pick(JUNK) : random.bytes(1 + random.below(12)),
        };
    }
  }
}
