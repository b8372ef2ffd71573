// Tag lists at their limit, on this machine's disk.
import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { openList, type OpenList } from '../../src/access/open-list';
import { hexNumber, range } from '../../src/base/bytes';
import { MAX_ENTRIES, MAX_LIST_SIZE } from '../../src/formats/list/limits';
import { readList } from '../../src/formats/list/list-file';
import { atMost, figure, percentile } from './report';

// Many short rounds, so that the median is one that nothing interrupted.
const CHECKS = 50;
const ROUNDS = 301;
/** A reader's usual time between two polls, in ms. */
const POLL_INTERVAL = 50;

type Open = (name: string, file?: string) => Promise<OpenList>;

function uidOf(n: number): string {
  return `04${hexNumber((n * 2_654_435_761) % 2 ** 48, 12)}`;
}

function csvOf(count: number): string {
  const rows = range(0, count).map(
    (n) => `${uidOf(n)},Member ${n},staff,2099-12-31,Mon-Sun 00:00-24:00,${n}\n`,
  );
  return `uid,name,groups,validUntil,hours,locker\n${rows.join('')}`;
}

async function timeOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The longest time for which timers, and so polls, had to wait. */
async function stallOf(work: () => Promise<unknown>): Promise<number> {
  globalThis.gc?.();
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await sleep(10);
  await work();
  await sleep(10);
  delays.disable();
  return delays.max / 1e6;
}

async function filled(open: Open, name: string, count: number): Promise<OpenList & { time: number }> {
  const [opened, csv] = [await open(name), csvOf(count)];
  return { ...opened, time: await timeOf(() => opened.list.import(() => readList(csv), true)) };
}

/** With its log, and spread over the whole list. */
async function checkTime({ list, gate }: OpenList, round: number): Promise<number> {
  const uids = range(round * CHECKS, CHECKS).map((n) => uidOf((n * 7919) % list.entries.size));
  await sleep(2);
  return (await timeOf(() => uids.forEach((uid) => gate.check({ uid })))) / CHECKS;
}

async function keptList(open: Open): Promise<void> {
  const small = await filled(open, 'small', 100);
  await filled(open, 'warm', MAX_ENTRIES / 10);
  const [medium, large] = [
    await filled(open, 'medium', MAX_ENTRIES / 10),
    await filled(open, 'large', MAX_ENTRIES),
  ];
  figure('import of 100,000 entries', large.time, 'ms');
  atMost('that import against one of 10,000', large.time / medium.time, '×', 15);
  const times: [number, number][] = [];
  for (const round of range(0, ROUNDS))
    times.push([await checkTime(small, round), await checkTime(large, round)]);
  figure(
    'a check at 100,000 entries',
    1000 *
      percentile(
        times.map(([, time]) => time),
        0.5,
      ),
    'µs',
  );
  atMost(
    'that check against one at 100',
    percentile(
      times.map(([few, many]) => many / few),
      0.5,
    ),
    '×',
    1.2,
  );
  atMost(
    'longest stall in a set',
    await stallOf(() => large.list.set(uidOf(1), { name: 'New' })),
    'ms',
    POLL_INTERVAL,
  );
  figure('opening the list', await timeOf(() => open('large')), 'ms');
}

async function listInFile(open: Open, file: string): Promise<void> {
  writeFileSync(file, csvOf(MAX_ENTRIES));
  const { list } = await open('sheet', file);
  atMost(
    'longest stall in a set, with a file',
    await stallOf(() => list.set(uidOf(1), { name: 'New' })),
    'ms',
    POLL_INTERVAL,
  );
  figure('a set, with a file', await timeOf(() => list.set(uidOf(2), { name: 'New' })), 'ms');
  writeFileSync(`${file}.new`, csvOf(MAX_ENTRIES - 1));
  renameSync(`${file}.new`, file);
  const inForce = await timeOf(async () => {
    while (list.entries.size === MAX_ENTRIES) await sleep(5);
  });
  atMost('from saving the file until it is in force', inForce, 'ms', 2000);
}

export async function tagLists(): Promise<void> {
  console.log('A tag list of 100,000 entries, each with a date and hours');
  const folder = mkdtempSync(join(tmpdir(), 'stronglink-bench-'));
  const opened: OpenList[] = [];
  const open: Open = async (name, file) => {
    opened.push(await openList({ stem: join(folder, name), file, logSize: 1000, logDays: 90 }));
    return opened[opened.length - 1];
  };
  const closeAll = (): Promise<unknown> => Promise.all(opened.splice(0).map((each) => each.close()));
  try {
    await keptList(open);
    await closeAll();
    await listInFile(open, join(folder, 'tags.csv'));
    const beyond = {
      '100,001 entries': csvOf(MAX_ENTRIES + 1),
      'more than 20 MB': Buffer.alloc(MAX_LIST_SIZE + 1, 'a'),
    };
    for (const [what, data] of Object.entries(beyond))
      atMost(`refusing ${what}`, await timeOf(() => readList(data).catch(() => undefined)), 'ms', 1000);
  } finally {
    await closeAll();
    rmSync(folder, { recursive: true, force: true });
  }
}
