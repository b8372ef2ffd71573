import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { startMosquitto } from '../support/mqtt';
import { freePort } from '../support/tools';

export const LOGIN = { user: 'site', password: 'open sesame' };

const NEW_CERTIFICATE = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';

/**
 * Mosquitto, with a listener that is open to the test at `url`, and one that wants `LOGIN` for each of `ports`. The
 * one for TLS wants the client to show `cert` too.
 */
export async function startLockedBroker(mosquitto, openssl) {
  const folder = mkdtempSync(join(tmpdir(), 'stronglink-broker-'));
  const [passwords, cert, key] = ['passwords', 'cert.pem', 'key.pem'].map((name) => join(folder, name));
  execFileSync('mosquitto_passwd', ['-c', '-b', passwords, LOGIN.user, LOGIN.password]);
  const listeners = { plain: [], webSocket: ['protocol websockets', 'socket_domain ipv4'] };
  if (openssl) {
    execFileSync(openssl, [...NEW_CERTIFICATE.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
    listeners.tls = [`cafile ${cert}`, `certfile ${cert}`, `keyfile ${key}`, 'require_certificate true'];
  }

  const ports = {};
  const config = [`user ${userInfo().username}`];
  for (const [name, lines] of Object.entries(listeners)) {
    ports[name] = await freePort();
    config.push(`listener ${ports[name]} 127.0.0.1`, `password_file ${passwords}`, ...lines);
  }
  const broker = await startMosquitto(mosquitto, config.join('\n'));

  async function stop() {
    await broker.stop();
    rmSync(folder, { recursive: true, force: true });
  }
  return { url: broker.url, ports, cert, key, stop };
}
