// npm run soak [-- --exchanges N --seed N --silence SECONDS]
import { parseArgs } from 'node:util';
import { messageOf } from '../src/base/errors';
import { integer } from '../src/base/parse-values';
import { inVirtualTime } from './reliability/virtual-time';
import { SCENARIOS, Workload } from './reliability/workload';
import { soakSilence } from './silence';

const FAULT_RATE = 0.02;
const PARTS = 5;

function heapUsed(): number {
  if (!globalThis.gc) throw new Error('Run this with node --expose-gc, as npm run soak does.');
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function total(tallies: Record<string, number>[]): string {
  const sums = new Map<string, number>();
  for (const [name, count] of tallies.flatMap((tally) => Object.entries(tally)))
    sums.set(name, (sums.get(name) ?? 0) + count);
  const sum = [...sums.values()].reduce((a, b) => a + b, 0);
  return `${sum} (${[...sums]
    .sort((a, b) => b[1] - a[1])
    .map(([name, count]) => `${name} ${count}`)
    .join(', ')})`;
}

async function soak(exchanges: number, seed: number): Promise<void> {
  const workloads = SCENARIOS.map((scenario) => new Workload(scenario, seed, FAULT_RATE));
  const runUpTo = (share: number): Promise<unknown> =>
    Promise.all(workloads.map((workload) => workload.runUpTo((exchanges * share) / workloads.length)));
  const heaps: number[] = [];
  for (let part = 1; part <= PARTS; part++) {
    await runUpTo(part / PARTS);
    heaps.push(Math.round(heapUsed() / 1024));
  }
  await Promise.all(workloads.map(({ reader }) => reader.close()));

  console.log(`Seed:            ${seed}`);
  console.log(
    `Exchanges:       ${workloads.reduce((sum, { reader }) => sum + reader.counters.exchanges, 0)}`,
  );
  console.log(`Operations:      ${total(workloads.map(({ outcomes }) => outcomes))}`);
  console.log(`Faults survived: ${total(workloads.map(({ mischief }) => mischief.counts))}`);
  console.log(`Heap:            ${heaps.join(', ')} kB, after each fifth of the run`);
  console.log(`Heap growth:     ${heaps[PARTS - 1] - heaps[0]} kB since the first fifth`);
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      exchanges: { type: 'string', default: '1000000' },
      seed: { type: 'string', default: '1' },
      silence: { type: 'string', default: '120' },
    },
  });
  const wholeNumber = integer(1, Number.MAX_SAFE_INTEGER);
  await soakSilence(wholeNumber(values.silence, '--silence'));
  await inVirtualTime(() =>
    soak(wholeNumber(values.exchanges, '--exchanges'), wholeNumber(values.seed, '--seed')),
  );
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
