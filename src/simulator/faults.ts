export const FAULT_KINDS = [
  'dropRequest',
  'dropReply',
  'delay',
  'corrupt',
  'corruptRequest',
  'split',
  'junk',
  'missTag',
  'ignoreWrite',
  'pullBefore',
  'pullAfter',
  'tear',
] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

const NEED_A_CHANGE: readonly FaultKind[] = ['ignoreWrite', 'tear'];

export interface Fault {
  kind: FaultKind;
  /** `delay`: how late the reply is. `split`: a pause in its middle. */
  ms?: number;
  /** `junk`: what comes before the reply. `tear`: what the block is left with. */
  bytes?: Buffer;
}

export interface FaultOptions extends Omit<Fault, 'kind'> {
  /** A name from the command table. Without it, any request; for `ignoreWrite` and `tear`, any that changes something. */
  command?: string;
  /** Matching requests to let pass first. */
  skip?: number;
  times?: number;
}

export interface HeardRequest {
  /** From the command table; undefined for a code that the model lacks. */
  name: string | undefined;
  code: number;
  data: Buffer;
}

/** The faults that strike one request. */
export type Strikes = Partial<Record<FaultKind, Fault>>;

/** What can be done to the reader as a whole. */
export interface Hardware {
  inject(bytes: Buffer): void;
  setPlugged(isPlugged: boolean): void;
  powerCut(ms: number): void;
}

type Rule = Fault & FaultOptions & { skip: number; times: number };

function noneFired(): Record<FaultKind, number> {
  return Object.fromEntries(FAULT_KINDS.map((kind) => [kind, 0])) as Record<FaultKind, number>;
}

export class Faults {
  /** The adapter returns every byte that the host sends. */
  echo = false;
  /** The reader neither hears nor answers, though its port is open. */
  silent = false;
  /** Asked about every request. */
  decide?: (request: HeardRequest) => Fault | undefined;
  readonly fired = noneFired();
  private rules: Rule[] = [];

  constructor(private readonly hardware: Hardware) {}

  /** Faults of different kinds can strike the same request. Those of one kind take turns. */
  once(kind: FaultKind, options: FaultOptions = {}): void {
    this.rules.push({ ...options, kind, skip: options.skip ?? 0, times: options.times ?? 1 });
  }

  /** Disarms every fault and switch. The counts in `fired` stay. */
  clear(): void {
    this.rules = [];
    this.decide = undefined;
    this.echo = false;
    this.silent = false;
  }

  /** Sends bytes that nobody asked for. */
  inject(bytes: Buffer): void {
    this.hardware.inject(bytes);
  }

  /** Pulls the data cable. The reader keeps its power and state. */
  unplug(): void {
    this.hardware.setPlugged(false);
  }

  replug(): void {
    this.hardware.setPlugged(true);
  }

  /** The reader is dead for `ms`, and then as after power-up. The port stays open. */
  powerCut(ms = 0): void {
    this.hardware.powerCut(ms);
  }

  /** For the reader: uses up the faults that are due at this request. */
  strike(request: HeardRequest, isChange: boolean): Strikes {
    const strikes: Strikes = {};
    for (const rule of this.rules) {
      const matches = rule.command
        ? rule.command === request.name
        : isChange || !NEED_A_CHANGE.includes(rule.kind);
      if (!matches || rule.skip-- > 0 || rule.times <= 0 || strikes[rule.kind]) continue;
      rule.times--;
      strikes[rule.kind] = rule;
    }
    this.rules = this.rules.filter(({ times }) => times > 0);
    const decided = this.decide?.(request);
    if (decided) strikes[decided.kind] ??= decided;
    for (const { kind } of Object.values(strikes)) this.fired[kind]++;
    return strikes;
  }
}
