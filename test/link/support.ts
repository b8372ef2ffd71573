import { Line } from '../../src/link/line';
import { LineRecord } from '../../src/link/line-record';
import { memoryPort } from '../../src/link/ports/memory-port';
import { Wire } from '../../src/link/wire';

/** A line at 9600 baud to something that speaks bytes. */
export async function lineTo(name, device) {
  const wire = new Wire(memoryPort(name, device), { baud: 9600, timeout: 500 });
  await wire.opened;
  return new Line(name, wire, new LineRecord());
}
