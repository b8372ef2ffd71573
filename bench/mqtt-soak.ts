// npm run soak:mqtt: 10,000 events through broker restarts, deploys and kills, on each broker.
import { startBroker } from '../scripts/demo/broker';
import { range } from '../src/base/bytes';
import { messageOf } from '../src/base/errors';
import { startMosquitto, withBroker } from './mqtt/brokers';
import { MISHAPS, ordeal } from './mqtt/ordeal';
import { atMost, figure } from './speed/report';

const EVENTS = 10_000;
const ROUNDS = 25;
const KINDS = Object.keys(MISHAPS) as (keyof typeof MISHAPS)[];

async function main(): Promise<void> {
  const mishaps = range(0, ROUNDS).map((round) => KINDS[round % KINDS.length]);
  const kills = mishaps.filter((name) => name.startsWith('kill')).length;
  for (const [name, start] of Object.entries({ aedes: startBroker, Mosquitto: startMosquitto })) {
    let restarts = 0;
    const { sent, missing, outOfOrder, duplicates } = await withBroker(start, (broker) => {
      const restart = (): Promise<void> => broker.restart().then(() => void restarts++);
      return ordeal({ ...broker, restart }, mishaps, EVENTS / ROUNDS);
    });
    console.log(`${name}: ${sent} events, ${restarts} restarts of the broker, ${kills} kills of Node-RED`);
    atMost('missing', missing, '', 0);
    atMost('out of order', outOfOrder, '', 0);
    figure('duplicates', duplicates, '');
    if (missing + outOfOrder > 0) process.exitCode = 1;
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
