// How long each kind of reply took, and whether something on the way holds all of them back.
import { tcpAddressOf } from '../../link/ports/port-name';
import type { TraceEntry } from '../../link/trace';

const MAX_SAMPLES = 1000;
const FEWEST_TO_JUDGE = 3;
/** ms beyond the time on the wire: half of an FTDI adapter's timer. */
const LATE = 8;
/** Behind a serial server the rate is unknown, so this includes the time on the wire. */
const LATE_BEHIND_SERVER = 40;

interface Kind {
  count: number;
  took: number[];
  onWire: number[];
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function cureFor(port: string, platform: NodeJS.Platform): string {
  if (tcpAddressOf(port))
    return 'Have the serial server pass bytes on at once (in ser2net, "chardelay: false" and "tcp(nodelay)"), and check the network.';
  const cause = 'An FTDI adapter holds replies back for 16 ms. If yours is one, ';
  if (platform === 'linux')
    return `${cause}run "echo 1 | sudo tee /sys/bus/usb-serial/devices/*/latency_timer" on the machine that it is plugged into.`;
  if (platform === 'win32')
    return `${cause}set its Latency Timer to 1 in Device Manager, under the port's Port Settings, Advanced.`;
  return `${cause}use one with a CP210x or CH340 chip instead.`;
}

export class ReplyTimes {
  /** A refusal is a kind of its own: a reader may search for a while before it says "no tag". */
  private readonly kinds = new Map<string, Kind>();

  add({ name, code, outcome, took, onWire = 0 }: TraceEntry): void {
    if (took === undefined) return;
    const title = `${name ?? code}${outcome === 'ok' ? '' : ', refused'}`;
    const kind = this.kinds.get(title) ?? { count: 0, took: [], onWire: [] };
    this.kinds.set(title, kind);
    if (kind.count++ >= MAX_SAMPLES) return;
    kind.took.push(took);
    kind.onWire.push(onWire);
  }

  /** Goes by the quickest kind, in which the reader's own work counts least. Undefined with too few replies. */
  judge(port: string, platform = process.platform): { isLate: boolean; text: string } | undefined {
    const delays = [...this.kinds.values()]
      .filter(({ count }) => count >= FEWEST_TO_JUDGE)
      .map(({ took, onWire }) => median(took.map((each, at) => each - onWire[at])));
    if (delays.length === 0) return undefined;
    const delay = Math.max(0, Math.min(...delays));
    const isRemote = tcpAddressOf(port) !== undefined;
    const isLate = delay >= (isRemote ? LATE_BEHIND_SERVER : LATE);
    const finding = `quickest replies take ${delay.toFixed(1)} ms${isRemote ? '' : ' beyond their time on the wire'}`;
    return { isLate, text: isLate ? `Even the ${finding}. ${cureFor(port, platform)}` : `the ${finding}` };
  }

  /** Empty if nothing answered. */
  table(): string[] {
    if (this.kinds.size === 0) return [];
    const row = (title: string, cells: string[]): string =>
      title.padEnd(30) + cells.map((cell) => cell.padStart(9)).join('');
    const rows = [...this.kinds].map(([title, { count, took, onWire }]) => {
      const times = [Math.min(...took), median(took), Math.max(...took)].map((time) => time.toFixed(1));
      return row(title, [String(count), ...times, median(onWire) > 0 ? median(onWire).toFixed(1) : '?']);
    });
    return [row('Reply times in ms', ['replies', 'least', 'median', 'most', 'on wire']), ...rows];
  }
}
