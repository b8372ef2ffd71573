// Events through one mishap after another. Each strikes as soon as the MQTT node has completed a batch.
import { Site, type RestartableBroker } from './site';

/** ms for each acknowledgement, so that a mishap finds events on their way. */
const SLOW_LINE = 5;

const someArrive = (site: Site): Promise<void> => {
  const before = site.heard.length;
  return site.until(() => site.heard.length > before || site.heard.length === site.sent, 'an event');
};

export const MISHAPS = {
  async brokerRestart(site: Site, count: number) {
    await site.send(count);
    await site.restartBroker();
  },
  async deploy(site: Site, count: number) {
    await site.send(count);
    await site.deploy();
  },
  async kill(site: Site, count: number) {
    await site.send(count);
    await site.kill();
    await site.until(() => site.availability === 'offline', 'the will');
    await site.start();
  },
  async killInOutage(site: Site, count: number) {
    site.gate.cut();
    await site.send(count);
    await site.kill();
    await site.start();
    await site.restartBroker();
  },
  async killInSilence(site: Site, count: number) {
    site.gate.silence();
    await site.send(count);
    await site.kill();
    site.gate.open();
    await site.start();
  },
  async killInBacklog(site: Site, count: number) {
    site.gate.cut();
    await site.send(count);
    await site.restartBroker();
    await someArrive(site);
    await site.kill();
    await site.start();
  },
};

export interface Tally {
  sent: number;
  missing: number;
  outOfOrder: number;
  duplicates: number;
}

export function ordeal(
  broker: RestartableBroker,
  mishaps: (keyof typeof MISHAPS)[],
  batch: number,
): Promise<Tally> {
  return Site.run(broker, async (site) => {
    site.gate.delay = SLOW_LINE;
    for (const mishap of mishaps) {
      await site.until(() => site.availability === 'online', 'the reader to be online');
      await MISHAPS[mishap](site, batch);
    }
    await site.until(() => site.heard.includes(site.sent - 1), 'the last event');
    await site.drain();
    const { sent, heard, duplicates } = site;
    const outOfOrder = heard.filter((n, at) => n <= heard[at - 1]).length;
    return { sent, missing: sent - new Set(heard).size, outOfOrder, duplicates };
  });
}
