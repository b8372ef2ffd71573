import { setTimeout as sleep } from 'node:timers/promises';
import { startBroker, subscribe } from '../../scripts/demo/broker';
import { hexNumber, range } from '../../src/base/bytes';
import { withBroker } from '../mqtt/brokers';
import { Site } from '../mqtt/site';
import { Random } from '../reliability/random';
import { now } from './clock';
import { atMost, figure, mean } from './report';
import type { Stage } from './stage';

const TAPS = 300;
const CONTENDERS = ['core', 'node'];
const LONGEST_WAIT = 5000;
const random = new Random('mqtt');

/** One watch node feeds both, so that the moment of the poll is the same for them. */
function flowFor(stage: Stage, port: string, order: string[]): object[] {
  const placed = { z: 'tab', x: 0, y: 0, reader: 'reader', broker: 'broker' };
  return [
    { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port: stage.broker.port, protocolVersion: '4' },
    { id: 'reader', type: 'stronglink-reader', name: 'door', port },
    {
      id: 'watch',
      type: 'stronglink-watch',
      ...placed,
      topic: 'core/{reader}/{event}',
      wires: [order, order],
    },
    { id: 'core', type: 'mqtt out', ...placed, qos: '1', wires: [] },
    { id: 'node', type: 'stronglink-mqtt', ...placed, prefix: 'node', wires: [] },
  ];
}

export async function tapThroughNode(stage: Stage): Promise<void> {
  console.log(`Tag placed to MQTT subscriber, the MQTT node beside MQTT Out: ${TAPS} taps on an SL015B`);
  const port = await stage.rack.call('add', 'SL015B', {});
  const times: Record<string, number[]> = { core: [], node: [] };
  const heardAt = new Map<string, number>();
  const { client, ready } = subscribe(stage.broker.url, '+/door/arrived', ({ topic, text }) =>
    heardAt.set(`${topic.split('/')[0]} ${(JSON.parse(text) as { uid: string }).uid}`, now()),
  );
  await ready;
  for (const n of range(0, TAPS)) {
    if (n % (TAPS / 2) === 0)
      await stage.deploy(flowFor(stage, port, n === 0 ? CONTENDERS : CONTENDERS.toReversed()), 1);
    await sleep(50 + random.below(100));
    const uid = `E004010012${hexNumber(n, 6)}`;
    const placedAt = await stage.rack.call('place', port, 'icode-sli', uid);
    while (!CONTENDERS.every((name) => heardAt.has(`${name} ${uid}`))) {
      if (now() - placedAt > LONGEST_WAIT) throw new Error(`The tap of ${uid} was lost.`);
      await sleep(20);
    }
    for (const name of CONTENDERS) times[name].push((heardAt.get(`${name} ${uid}`) ?? NaN) - placedAt);
    await stage.rack.call('remove', port);
  }
  await client.endAsync();
  figure('mean through MQTT Out', mean(times.core), 'ms');
  figure('mean through the MQTT node', mean(times.node), 'ms');
  atMost('against MQTT Out', 100 * (mean(times.node) / mean(times.core)), '%', 105);
}

/** In ms: from the broker's return to the first event, and from that to the last. */
async function afterOutage(site: Site, kind: 'cut' | 'silence', count: number): Promise<[number, number]> {
  site.gate[kind]();
  await site.send(count);
  await sleep(random.below(5000));
  const returnedAt = now();
  site.gate.open();
  await site.until(() => site.heard.length > site.sent - count, 'the first event');
  const resumedAt = now();
  await site.until(() => site.heard.length === site.sent, 'the backlog');
  return [resumedAt - returnedAt, now() - resumedAt];
}

export function backlog(): Promise<void> {
  console.log('A backlog of the MQTT node, when the broker returns');
  return withBroker(startBroker, (broker) =>
    Site.run(broker, async (site) => {
      for (const kind of ['cut', 'silence'] as const) {
        const pauses: number[] = [];
        while (pauses.length < 8) pauses.push((await afterOutage(site, kind, 1000))[0]);
        atMost(`longest wait for the first event, of 8 after a ${kind}`, Math.max(...pauses), 'ms', 3000);
      }
      const [, small] = await afterOutage(site, 'cut', 10_000);
      const [, large] = await afterOutage(site, 'cut', 100_000);
      figure('10,000 events', small, 'ms');
      figure('100,000 events', large, 'ms');
      atMost('ten times as many', large / small, '×', 15);
    }),
  );
}
