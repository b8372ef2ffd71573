// Real Node-RED with an MQTT node, a gate, and a subscriber that keeps count of numbered events.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { subscribe } from '../../scripts/demo/broker';
import { startNodeRed, type NodeRed } from '../../scripts/demo/temporary-node-red';
import { Gate } from './gate';

export interface RestartableBroker {
  port: number;
  url: string;
  restart(): Promise<void>;
}

/** The request is answered when the MQTT node has completed the last of its events. */
const NUMBER = `const { from, to } = msg.payload;
for (let n = from; n < to; n++) {
  const event = { event: n % 2 ? 'left' : 'arrived', uid: '5567232D', type: 'mifare-classic-1k', n };
  node.send({ payload: event, res: n === to - 1 ? msg.res : undefined });
}`;

function flowFor(port: number): object[] {
  const nodes = [
    { id: 'in', type: 'http in', url: '/events', method: 'post', wires: [['number']] },
    { id: 'number', type: 'function', func: NUMBER, outputs: 1, wires: [['publish']] },
    { id: 'publish', type: 'stronglink-mqtt', reader: 'reader', broker: 'broker', wires: [] },
    { id: 'taken', type: 'complete', scope: ['publish'], wires: [['last']] },
    { id: 'last', type: 'switch', property: 'res', rules: [{ t: 'nnull' }], outputs: 1, wires: [['out']] },
    { id: 'out', type: 'http response', wires: [] },
  ];
  return [
    { id: 'tab', type: 'tab' },
    { id: 'reader', type: 'stronglink-reader', name: 'door', port: 'simulator', model: 'SL025' },
    { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port, protocolVersion: '4' },
    ...nodes.map((node) => ({ ...node, z: 'tab', x: 0, y: 0 })),
  ];
}

export class Site {
  sent = 0;
  /** The numbers, as first heard. */
  readonly heard: number[] = [];
  duplicates = 0;
  availability: string | undefined;
  private readonly eventIds = new Set<string>();
  private readonly userDir = mkdtempSync(join(tmpdir(), 'stronglink-site-'));
  private red: NodeRed | undefined;
  private subscriber: ReturnType<typeof subscribe> | undefined;
  private echo: string | undefined;

  private constructor(
    private readonly broker: RestartableBroker,
    readonly gate: Gate,
  ) {}

  static async run<T>(broker: RestartableBroker, work: (site: Site) => Promise<T>): Promise<T> {
    const site = new Site(broker, await Gate.before(broker.port));
    try {
      await site.listen();
      await site.start();
      return await work(site);
    } finally {
      await site.red?.stop();
      await site.subscriber?.client.endAsync(true);
      await site.gate.close();
      rmSync(site.userDir, { recursive: true, force: true });
    }
  }

  async start(): Promise<void> {
    this.red = await startNodeRed({
      userDir: this.userDir,
      flows: flowFor(this.gate.port),
      env: { NODE_V8_COVERAGE: '' },
    });
  }

  async kill(): Promise<void> {
    if (this.red?.pid) process.kill(this.red.pid, 'SIGKILL');
    await this.red?.stop();
  }

  async deploy(): Promise<void> {
    await this.red?.deploy(flowFor(this.gate.port));
  }

  async send(count: number): Promise<void> {
    const body = JSON.stringify({ from: this.sent, to: (this.sent += count) });
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${this.red?.url}/events`, { method: 'POST', headers, body });
    if (!response.ok) throw new Error(await response.text());
  }

  /** The line is cut first, so that the subscriber misses nothing that the broker had acknowledged. */
  async restartBroker(): Promise<void> {
    this.gate.cut();
    await sleep(50);
    await this.drain();
    await this.subscriber?.client.endAsync(true);
    await this.broker.restart();
    await this.listen();
    this.gate.open();
  }

  async drain(): Promise<void> {
    const text = randomUUID();
    await this.subscriber?.client.publishAsync('stronglink/door/echo', text, { qos: 1 });
    await this.until(() => this.echo === text, 'the subscriber');
  }

  async until(isSo: () => boolean, what: string): Promise<void> {
    for (const deadline = performance.now() + 60_000; !isSo(); await sleep(2)) {
      if (performance.now() > deadline)
        throw new Error(
          `Waited in vain for ${what}; heard ${this.heard.length} of ${this.sent}.\n${this.red?.log()}`,
        );
    }
  }

  private async listen(): Promise<void> {
    this.availability = undefined;
    this.subscriber = subscribe(this.broker.url, 'stronglink/door/+', ({ topic, text }) => {
      if (topic.endsWith('/echo')) this.echo = text;
      if (topic.endsWith('/availability')) this.availability = text;
      if (!/arrived|left/.test(topic)) return;
      const { n, eventId } = JSON.parse(text) as { n: number; eventId: string };
      if (this.eventIds.has(eventId)) this.duplicates++;
      else this.heard.push(n);
      this.eventIds.add(eventId);
    });
    await this.subscriber.ready;
  }
}
