import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { startBroker, type Broker } from '../../scripts/demo/broker';
import type { RestartableBroker } from './site';

export type StartBroker = (port?: number) => Promise<Broker>;

/** Needs `mosquitto` to be installed. */
export async function startMosquitto(wantedPort?: number): Promise<Broker> {
  const { port, url, stop: freePort } = await startBroker(wantedPort);
  await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'stronglink-mosquitto-'));
  const config = join(folder, 'mosquitto.conf');
  writeFileSync(
    config,
    `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nmax_queued_messages 1000000\n`,
  );
  const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` };
  const child = spawn('mosquitto', ['-c', config], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  await new Promise<void>((done, fail) => {
    child.stderr.on('data', (text: Buffer) => text.includes('running') && done());
    child.on('error', fail).on('close', () => fail(new Error('Mosquitto did not start.')));
  }).finally(() => rmSync(folder, { recursive: true }));
  const closed = once(child, 'close');
  async function stop(): Promise<void> {
    child.kill();
    await closed;
  }
  return { port, url, stop };
}

export async function withBroker<T>(
  start: StartBroker,
  work: (broker: RestartableBroker) => Promise<T>,
): Promise<T> {
  let broker = await start();
  const { port, url } = broker;
  async function restart(): Promise<void> {
    await broker.stop();
    broker = await start(port);
  }
  try {
    return await work({ port, url, restart });
  } finally {
    await broker.stop();
  }
}
