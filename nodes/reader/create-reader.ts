import { basename } from 'node:path';
import { externalPort } from '../../src/link/ports/external-port';
import { memoryPort } from '../../src/link/ports/memory-port';
import { SIMULATOR_PORT } from '../../src/link/ports/port-name';
import { Reader, type ReaderOptions } from '../../src/readers/reader';
import type { ReaderSettings } from '../../src/readers/settings';
import type * as Simulator from '../../src/simulator/simulated-reader';

export interface CreatedReader {
  reader: Reader;
  simulator?: Simulator.SimulatedReader;
}

function simulate({ model, baud }: ReaderSettings): Simulator.SimulatedReader {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most installations never load the simulator.
  const { SimulatedReader } = require('../../src/simulator/simulated-reader') as typeof Simulator;
  return new SimulatedReader({
    model: model === 'auto' ? 'SL500F' : model,
    baud: baud === 'auto' ? undefined : baud,
  });
}

/** A reader without a name is called after its port. */
export function createReader(
  name: string | number | undefined,
  settings: ReaderSettings,
  options?: ReaderOptions,
): CreatedReader {
  const simulator = settings.port === SIMULATOR_PORT ? simulate(settings) : undefined;
  const port = simulator ? memoryPort(settings.port, simulator) : externalPort(settings.port);
  // A name from an environment variable may be a number.
  const label = String(name ?? '').trim() || basename(settings.port);
  return { reader: new Reader(label, settings, port, options), simulator };
}
