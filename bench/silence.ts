// Watches what a silent reader costs on a real port: serialport's leaks are outside the heap.
import { setTimeout as sleep } from 'node:timers/promises';
import { servePty } from '../scripts/pty-reader';
import { externalPort } from '../src/link/ports/external-port';
import { Reader } from '../src/readers/reader';
import { parseSettings } from '../src/readers/settings';
import { SimulatedReader } from '../src/simulator/simulated-reader';

const READERS = 20;
const PARTS = 5;
/** Far above what the allocator does by itself. Smaller leaks of ports show in the handles. */
const MAX_RSS_GROWTH = 8 * 1024;

interface Sample {
  handles: number;
  /** kB */
  rss: number;
}

function sample(): Sample {
  globalThis.gc?.();
  const { libuv } = process.report.getReport() as { libuv: unknown[] };
  return { handles: libuv.length, rss: Math.round(process.memoryUsage.rss() / 1024) };
}

/** The shortest rounds that the settings allow, so that a leak with each round soon shows. */
function silentReader(): { reader: Reader; close(): Promise<void> } {
  const simulator = new SimulatedReader({ model: 'SL025' });
  simulator.faults.silent = true;
  const pty = servePty(simulator, { checkBaud: false });
  const settings = parseSettings({ port: pty.path, model: 'SL025', baud: 115200, timeout: 10 });
  const reader = new Reader('silent', settings, externalPort(pty.path));
  return { reader, close: () => reader.close().then(() => pty.close()) };
}

/** Takes `seconds` of real time. Throws if handles or memory grow with the rounds. */
export async function soakSilence(seconds: number): Promise<void> {
  const rigs = Array.from({ length: READERS }, silentReader);
  const samples: Sample[] = [];
  for (let part = 0; part < PARTS; part++) {
    await sleep((seconds * 1000) / PARTS);
    samples.push(sample());
  }
  const rounds = rigs.reduce((sum, { reader }) => sum + reader.counters.exchanges, 0);
  await Promise.all(rigs.map((rig) => rig.close()));

  const listOf = (name: keyof Sample): string => samples.map((each) => each[name]).join(', ');
  const growthOf = (name: keyof Sample): number => samples[PARTS - 1][name] - samples[0][name];
  console.log(`Silence:         ${rounds} rounds on ${READERS} pseudo-terminals in ${seconds} s`);
  console.log(`libuv handles:   ${listOf('handles')}, after each fifth`);
  console.log(`RSS:             ${listOf('rss')} kB`);
  // A silent port is opened afresh after 1, 3, 7… minutes.
  const reopenings = READERS * Math.floor(Math.log2(seconds / 60 + 1));
  if (rounds === 0) throw new Error('The silent readers were never probed.');
  if (growthOf('handles') > reopenings || growthOf('rss') > MAX_RSS_GROWTH)
    throw new Error('Handles or memory grew while the readers were silent.');
}
