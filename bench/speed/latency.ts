import { wireTime } from '../../src/protocol/models';
import { DEFAULT_SETTINGS } from '../../src/readers/settings';
import type { SimulatedTagType } from '../../src/simulator/tag-types';
import { atMost, figure, mean, percentile } from './report';
import type { Stage } from './stage';
import { arrivalsOf, tap, type Setup, type Taps } from './taps';

const ONE_READER: Setup = { model: 'SL015B', tagTypes: ['icode-sli'], readers: 1, taps: 300, rest: 50 };

function judge({ taps, wrong }: Taps): void {
  const times = arrivalsOf({ taps });
  atMost('mean', mean(times), 'ms', 1.2 * (DEFAULT_SETTINGS.pollInterval / 2 + wireTime(20, 115200)));
  atMost('p99', percentile(times, 0.99), 'ms', 70);
  atMost('events lost or doubled', wrong, '', 0);
}

export async function tapToMqtt(stage: Stage): Promise<void> {
  console.log('Tag placed to MQTT subscriber, SL015B with default settings: 300 taps');
  const single = await tap(stage, ONE_READER);
  const p99 = percentile(arrivalsOf(single), 0.99);
  judge(single);

  console.log('The same with 64 readers in one Node-RED: 40 taps on each');
  const many = await tap(stage, { ...ONE_READER, readers: 64, taps: 40 });
  figure('p99', percentile(arrivalsOf(many), 0.99), 'ms');
  atMost('against one reader', percentile(arrivalsOf(many), 0.99) / p99, '×', 2);
  atMost('events lost or doubled', many.wrong, '', 0);
  atMost('heap for each reader and its watch node', many.heap / 64 / 1024, 'kB', 1024);

  console.log('The same with 6 readers beside 6 dead ones: 50 taps on each');
  const beside = await tap(stage, { ...ONE_READER, readers: 6, dead: 6, taps: 50 });
  atMost('p99', percentile(arrivalsOf(beside), 0.99), 'ms', 70);
  figure('heap for each reader and its watch node', beside.heap / 12 / 1024, 'kB');
}

export async function tapOnOtherFamilies(stage: Stage): Promise<void> {
  for (const model of ['SL025', 'SL500L'] as const) {
    console.log(`Tag placed to MQTT subscriber, ${model} with default settings: 300 taps`);
    judge(await tap(stage, { ...ONE_READER, model, tagTypes: ['mifare-classic-1k'] }));
  }
}

export async function tapWhileSweeping(stage: Stage): Promise<void> {
  console.log('Tag placed to MQTT subscriber, SL500F looking for all technologies: 60 taps of four kinds');
  const tagTypes: SimulatedTagType[] = ['mifare-classic-1k', 'icode-sli', 'iso14443b', 'srix4k'];
  const { taps, wrong } = await tap(stage, { model: 'SL500F', tagTypes, readers: 1, taps: 60, rest: 500 });
  const times = arrivalsOf({ taps });
  atMost('mean', mean(times), 'ms', 150);
  figure('slowest', Math.max(...times), 'ms');
  atMost('events lost or doubled', wrong, '', 0);
}
