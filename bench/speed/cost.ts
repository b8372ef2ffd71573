import { execFileSync } from 'node:child_process';
import { PACKAGE_ROOT } from '../../scripts/demo/node-red-process';
import { range } from '../../src/base/bytes';
import { atMost, figure, percentile } from './report';
import type { Stage } from './stage';
import { TAG_INFO } from './throughput';

const NO_TAG = { ...TAG_INFO, replyLength: 5 };
const POLLS = 200;
const INTERVAL = 50;

export async function idleCpu(stage: Stage): Promise<void> {
  console.log(`CPU while no tag is there, SL015B: three turns of ${POLLS} polls`);
  const { rack } = stage;
  const ours = await rack.call('add', 'SL015B', {});
  const bare = await rack.call('add', 'SL015B', {});
  const reader = { id: 'reader', type: 'stronglink-reader', port: ours };
  const watch = { id: 'watch', type: 'stronglink-watch', z: 'tab', reader: 'reader' };
  // It keeps the port open, and asks nothing.
  const info = { ...watch, id: 'info', type: 'stronglink-info' };
  const measure = async (over: number): Promise<{ cpu: number; polls: number }> => {
    const before = await rack.call('requests', ours);
    const cpu = await stage.run('cpu', { over });
    return { cpu, polls: (await rack.call('requests', ours)) - before };
  };
  const perPoll = { ours: [] as number[], bare: [] as number[] };
  let unwatchedPolls = 0;
  while (perPoll.ours.length < 3) {
    await stage.deploy([reader, watch], 1);
    await stage.run('heap');
    const { cpu, polls } = await measure(POLLS * INTERVAL);
    perPoll.ours.push(cpu / polls);
    await stage.deploy([reader, info], 1);
    unwatchedPolls += (await measure(1000)).polls;
    await stage.deploy([]);
    await stage.run('heap');
    perPoll.bare.push(
      (await stage.run('bare', { path: bare, exchanges: [NO_TAG], rounds: POLLS, rest: INTERVAL - 1 })).cpu /
        POLLS,
    );
  }
  figure('bare serialport, a poll (median turn)', percentile(perPoll.bare, 0.5), 'ms');
  figure('stronglink-watch, a poll (median turn)', percentile(perPoll.ours, 0.5), 'ms');
  atMost('against bare serialport', percentile(perPoll.ours, 0.5) / percentile(perPoll.bare, 0.5), '×', 1.3);
  atMost('polls without a watcher', unwatchedPolls, '', 0);
}

const LOAD = `
  require('serialport');
  const start = performance.now();
  require('./dist/nodes/stronglink.js');
  console.log(String(performance.now() - start));`;

export function loading(): Promise<void> {
  console.log('Loading the package on top of serialport: median of 9 fresh processes');
  const times = range(0, 9).map(() =>
    Number(execFileSync(process.execPath, ['-e', LOAD], { cwd: PACKAGE_ROOT, encoding: 'utf8' })),
  );
  atMost('time', percentile(times, 0.5), 'ms', 100);
  return Promise.resolve();
}
