// Taps on simulated readers, timed from the placing or lifting of the tag to an MQTT subscriber.
import { setTimeout as sleep } from 'node:timers/promises';
import { subscribe } from '../../scripts/demo/broker';
import { hexNumber, range } from '../../src/base/bytes';
import type { Model } from '../../src/protocol/models';
import type { SimulatedTagType } from '../../src/simulator/tag-types';
import { Random } from '../reliability/random';
import { now } from './clock';
import type { Stage } from './stage';

export interface Setup {
  model: Model;
  tagTypes: SimulatedTagType[];
  readers: number;
  dead?: number;
  /** On each reader. */
  taps: number;
  /** The least ms between a tag's leaving and the next one's coming. */
  rest: number;
  /** The most ms that are added to `rest` at random. */
  spread?: number;
  /** Leaves each tag there for a while, and waits for its departure. */
  timesDeparture?: boolean;
  /** The NDEF data of each tag from page 4 on, as hex. The watch node then reads it. */
  ndef?: string;
}

export interface Tap {
  /** Its place among the taps of its reader. */
  turn: number;
  arrival: number;
  departure?: number;
  payload?: Record<string, unknown>;
  /** The commands that the reader heard until the arrival was known. */
  commands: string[];
}

export interface Taps {
  taps: Tap[];
  /** Events that were lost or doubled. */
  wrong: number;
  heap: number;
}

interface Heard {
  time: number;
  payload?: Record<string, unknown>;
}

const UID_PREFIXES: Partial<Record<SimulatedTagType, string>> = {
  'icode-sli': 'E004010012',
  srix4k: 'D0020C0012',
  'mifare-classic-1k': '12',
  ntag213: '04123456',
  iso14443b: '34',
  at88rf020: '56',
};
const LONGEST_WAIT = 2000;
const random = new Random('taps');
let lastSerial = 0;

function flowFor(stage: Stage, paths: string[], ndef: boolean): object[] {
  return [
    { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port: stage.broker.port, protocolVersion: '4' },
    { id: 'out', type: 'mqtt out', z: 'tab', broker: 'broker' },
    ...paths.flatMap((port, n) => [
      { id: `reader ${n}`, type: 'stronglink-reader', name: `door ${n}`, port },
      {
        id: `watch ${n}`,
        type: 'stronglink-watch',
        z: 'tab',
        reader: `reader ${n}`,
        ndef,
        wires: [['out'], ['out']],
      },
    ]),
  ];
}

/** Each tap is a new tag, at a random moment. */
export async function tap(stage: Stage, setup: Setup): Promise<Taps> {
  const { model, tagTypes, readers, dead = 0, rest, spread = 100, ndef } = setup;
  const { rack } = stage;
  const paths: string[] = [];
  for (const n of range(0, readers + dead))
    paths.push(await rack.call('add', model, { isDead: n >= readers }));
  const heapBefore = await stage.run('heap');
  await stage.deploy(flowFor(stage, paths, ndef !== undefined), readers);
  const awaited = new Map<string, (heard: Heard) => void>();
  const counts = new Map<string, number>();
  const { client, ready } = subscribe(stage.broker.url, 'stronglink/#', ({ text }) => {
    const time = now();
    const payload = JSON.parse(text) as { uid: string; event: string };
    const name = `${payload.event} ${payload.uid}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    awaited.get(name)?.({ time, payload });
  });
  await ready;
  const hear = (name: string): Promise<Heard> =>
    Promise.race([
      new Promise<Heard>((resolve) => awaited.set(name, resolve)),
      sleep(LONGEST_WAIT, undefined, { ref: false }).then(() => ({ time: now() })),
    ]);

  const taps: Tap[] = [];
  const expected: string[] = [];
  const tapOn = async (path: string): Promise<void> => {
    for (const turn of range(0, setup.taps)) {
      const tagType = tagTypes[turn % tagTypes.length];
      const uid = `${UID_PREFIXES[tagType]}${hexNumber(++lastSerial, 6)}`;
      expected.push(`arrived ${uid}`, `left ${uid}`);
      await sleep(rest + random.below(spread));
      const arrived = hear(`arrived ${uid}`);
      const placedAt = await rack.call('place', path, tagType, uid, ndef);
      const { time, payload } = await arrived;
      const commands = ndef ? await rack.call('commands', path) : [];
      if (setup.timesDeparture) await sleep(100 + random.below(300));
      const left = setup.timesDeparture ? hear(`left ${uid}`) : undefined;
      const removedAt = await rack.call('remove', path);
      taps.push({
        turn,
        arrival: time - placedAt,
        departure: left && (await left).time - removedAt,
        payload,
        commands,
      });
    }
  };
  await Promise.all(paths.slice(0, readers).map(tapOn));
  await sleep(1000);
  const heap = (await stage.run('heap')) - heapBefore;
  await client.endAsync();
  await stage.clear();
  return { taps, wrong: expected.filter((name) => counts.get(name) !== 1).length, heap };
}

export function arrivalsOf({ taps }: Pick<Taps, 'taps'>): number[] {
  return taps.map(({ arrival }) => arrival);
}
