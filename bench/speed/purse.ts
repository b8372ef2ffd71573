import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../../src/base/bytes';
import { atMost, figure, mean } from './report';
import { timed, type Stage } from './stage';
import { inTurns } from './throughput';

const ROUNDS = 40;
const JOURNAL_LINE = Buffer.alloc(180, 'x');

/** On the disk that has the benchmark's Node-RED. */
function fsyncTime(): number {
  const folder = mkdtempSync(join(tmpdir(), 'stronglink-fsync-'));
  const file = openSync(join(folder, 'journal'), 'a');
  const times = range(0, 200).map(() => {
    writeSync(file, JOURNAL_LINE);
    const start = performance.now();
    fsyncSync(file);
    return performance.now() - start;
  });
  closeSync(file);
  rmSync(folder, { recursive: true });
  return mean(times);
}

export async function purseDebit(stage: Stage): Promise<void> {
  console.log(`A debit, SL500L at 115200: mean of ${5 * ROUNDS}`);
  const port = await stage.rack.call('add', 'SL500L', {});
  await stage.rack.call('place', port, 'mifare-classic-1k', '12345678');
  const value = { type: 'stronglink-value', reader: 'reader', block: 8 };
  const purse = { type: 'stronglink-purse', reader: 'reader' };
  await stage.deploy(
    [
      { id: 'reader', type: 'stronglink-reader', port },
      ...timed({ id: 'set', ...value, operation: 'init', amount: 1_000_000 }),
      ...timed({ id: 'plain', ...value, operation: 'decrement', amount: 150 }),
      ...timed({ id: 'issue', ...purse, operation: 'create', amount: 1_000_000 }),
      ...timed({ id: 'till', ...purse, operation: 'debit', amount: 150 }),
    ],
    1,
  );
  for (const id of ['time set', 'time issue']) await stage.run('loop', { id, rounds: 1 });
  const times = await inTurns(5, {
    decrement: () => stage.run('loop', { id: 'time plain', rounds: ROUNDS }),
    debit: () => stage.run('loop', { id: 'time till', rounds: ROUNDS }),
  });
  const fsync = fsyncTime();
  figure('decrement of the value node', times.decrement, 'ms');
  figure('one fsync', fsync, 'ms');
  atMost('debit of the purse node', times.debit, 'ms', 2.5 * times.decrement + fsync);
  figure('against a decrement, without the fsync', (times.debit - fsync) / times.decrement, '×');
}
