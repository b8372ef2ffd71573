import { hexNumber } from '../../base/bytes';
import { StrongLinkError } from '../../base/errors';
import { protocolOf } from '../../protocol/protocols';
import type { Driver, DriverContext, Family } from '../driver';
import { probeFamilies, QUICK_ANSWER } from './probing';
import type { ReaderSettings } from '../settings';
import { sl013Family } from '../sl013/sl013-family';
import { sl015Family } from '../sl015/sl015-family';
import { sl025Family } from '../sl025/sl025-family';
import { sl500Family } from '../sl500/sl500-family';

/** The SL013 is last: its probe leaves an SL500 in the middle of a frame. */
const FAMILIES: readonly Family[] = [sl500Family, sl015Family, sl025Family, sl013Family];
/** ms for which a missing reader leaves a shared wire to the others, between its probes. */
const REST_ON_SHARED_WIRE = 1000;
/** ms after which the user is told of the silence, though the search for a slow reader goes on. */
const FIRST_REPORT = 2900;

interface Stop {
  families: readonly Family[];
  /** Undefined where the rate is not ours to set. */
  baud: number | undefined;
  isPatient: boolean;
}

/** Finds out which reader is on a line, and at which rate. It remembers, to find the same one again quickly. */
export class Detector {
  private readonly families: readonly Family[];
  private last: Stop | undefined;
  private isMissing = false;

  constructor(private readonly settings: ReaderSettings) {
    const { model } = settings;
    this.families = FAMILIES.filter(({ protocol }) => model === 'auto' || protocol === protocolOf(model));
  }

  get firstRate(): number {
    return this.last?.baud ?? this.rates()[0];
  }

  /** One round of probes, which finds any reader that answers within the timeout. Else it throws TIMEOUT. */
  async find(context: DriverContext, onSilentSoFar: (error: StrongLinkError) => void): Promise<Driver> {
    const { line } = context;
    const startedAt = performance.now();
    for (const stop of this.round(line.baud !== undefined)) {
      if (stop.isPatient && performance.now() - startedAt > FIRST_REPORT)
        onSilentSoFar(this.silence(line.portName));
      // The probes of other families could leave the other SL500 in the middle of a frame.
      const families = stop.families.filter((family) => !line.isShared || family === sl500Family);
      if (stop.baud !== undefined && !(await line.setBaud(stop.baud))) continue;
      const family = await probeFamilies(context, families, stop.isPatient);
      if (family) return this.connect(family, context);
      if (line.isShared && (this.isMissing || this.last)) await line.pause(REST_ON_SHARED_WIRE);
    }
    this.isMissing = true;
    throw this.silence(line.portName);
  }

  private async connect(family: Family, context: DriverContext): Promise<Driver> {
    const { line } = context;
    const driver = await family.connect(context);
    this.last = { families: [family], baud: line.baud, isPatient: line.replyTime > QUICK_ANSWER };
    return driver;
  }

  /** A late answer is lost once the rate has changed. So all rates are tried quickly, and then patiently. */
  private round(setsRate: boolean): Stop[] {
    const places = (setsRate ? this.rates() : [undefined])
      .map((baud) => ({
        baud,
        families: this.families.filter((family) => !baud || this.runsAt(family, baud)),
      }))
      .filter(({ families }) => families.length > 0);
    return (places.length > 1 ? [false, true] : [true]).flatMap((isPatient) =>
      places.flatMap((place) => [...this.familiar(), { ...place, isPatient }]),
    );
  }

  private rates(): number[] {
    const { baud } = this.settings;
    const all = this.families.flatMap(({ protocol }) => protocol.baudRates);
    return [...new Set(baud === 'auto' ? all : [baud, ...all])];
  }

  /** A fixed rate is the only one tried, unless the reader can be switched to it. */
  private runsAt({ protocol, powerUpRate }: Family, baud: number): boolean {
    const fixed = this.settings.baud;
    return fixed === 'auto' || powerUpRate !== undefined ? protocol.baudRates.includes(baud) : baud === fixed;
  }

  /** Tried again before every rate, so that a reader that comes back never waits for a whole round. */
  private familiar(): Stop[] {
    const { last } = this;
    if (!last) return [];
    const afterPowerCut = last.baud && last.families[0].powerUpRate;
    return !afterPowerCut || afterPowerCut === last.baud ? [last] : [last, { ...last, baud: afterPowerCut }];
  }

  private silence(port: string): StrongLinkError {
    const { model, baud, deviceId } = this.settings;
    const address =
      deviceId === 0 ? '' : ` An SL500 answers only if its device id is ${hexNumber(deviceId, 4)}.`;
    const settings =
      model === 'auto' && baud === 'auto' ? '' : ' Check the model and baud rate, or set both to auto.';
    const message =
      `No ${model === 'auto' ? 'reader' : model} answers on ${port}. Check its power and wiring (TX to RX, RS232 or TTL levels), ` +
      `and that no other program, such as a Raspberry Pi's serial console, uses the port.${settings}${address}`;
    return new StrongLinkError('TIMEOUT', message, { port });
  }
}
