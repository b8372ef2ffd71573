import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { range } from '../../../src/base/bytes';
import { helper } from '../../support/flow';
import { startMosquitto } from '../../support/mqtt';
import { until } from '../../support/rig';
import { describeWithTool, freePort } from '../../support/tools';
import { DOOR, useMqttRig } from './rig';

describeWithTool(
  'mosquitto',
  "the MQTT node, with the broker node's settings and Mosquitto's rules",
  (program) => {
    const rig = useMqttRig();
    const file = (name, text) => {
      if (text !== undefined) writeFileSync(join(rig.userDir, name), text);
      return join(rig.userDir, name);
    };

    /** The node gets a listener of its own with these lines; the subscriber's stays open to all. */
    async function start(lines, options) {
      const brokerPort = await freePort();
      const config = [`user ${userInfo().username}`, `listener ${brokerPort} 127.0.0.1`, ...lines].join('\n');
      await rig.start({ brokerPort, ...options }, () => startMosquitto(program, config));
    }

    for (const protocolVersion of ['3', '5']) {
      it(`names a refused login, and gets in with the right one (version ${protocolVersion})`, async () => {
        execFileSync('mosquitto_passwd', ['-c', '-b', file('passwords'), 'site', 'right']);
        const login = (password) => ({ broker: { user: 'site', password } });
        const broker = { protocolVersion };
        await start([`password_file ${file('passwords')}`], { broker, credentials: login('wrong') });
        rig.sendNumbered(0);
        await rig.shows('status.login');
        rig.status().should.match({ code: 'AUTH_FAILED', reason: /refused the login/ });
        await rig.load({ broker, credentials: login('right') });
        await rig.hears([0]);
      });
    }

    it('connects by WebSocket, beside a connection of the broker node that it leaves alone', async () => {
      const out = {
        id: 'out',
        type: 'mqtt out',
        z: 'tab',
        x: 0,
        y: 0,
        broker: 'broker',
        topic: 'own',
        wires: [],
      };
      const broker = { clientid: 'pi', birthTopic: 'birth', birthPayload: 'hello', willTopic: 'will' };
      const flow = () => ({
        broker: { ...broker, broker: `ws://127.0.0.1:${rig.gate.port}/?clientId=pi` },
        more: [out],
      });
      await start(['protocol websockets', 'socket_domain ipv4', 'allow_anonymous true'], { flow });
      await rig.subscriber.nth('birth');
      await rig.shows('status.connected');
      await rig.deploy({ mqtt: { limit: 10 } });
      rig.sendNumbered(0);
      await rig.hears([0]);
      rig.send('still here', {}, 'out');
      await rig.subscriber.nth('own');
      [rig.subscriber.on('birth').length, rig.subscriber.on('will').length].should.eql([1, 0]);
      helper.getNode('broker').options.should.match({ clientId: 'pi', will: { topic: 'will' } });
    });

    describeWithTool('openssl', 'over TLS', (openssl) => {
      it('names a certificate that it does not trust, and shows its own to a broker that it does', async () => {
        const [cert, key] = [file('cert.pem'), file('key.pem')];
        const request =
          'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost'.split(' ');
        execFileSync(openssl, [...request, '-out', cert, '-keyout', key], { stdio: 'ignore' });
        const tls = (ca) => [
          { id: 'tls', type: 'tls-config', cert, key, ca, servername: 'localhost', verifyservercert: true },
        ];
        const lines = [
          `cafile ${cert}`,
          `certfile ${cert}`,
          `keyfile ${key}`,
          'require_certificate true',
          'allow_anonymous true',
        ];
        await start(lines, { broker: { usetls: true, tls: 'tls' }, more: tls('') });
        rig.sendNumbered(0);
        await rig.shows('status.tls');
        await rig.deploy({ more: tls(cert) });
        await rig.hears([0]);
      });
    });

    it('holds the events of a topic that is forbidden, sends the others, and loses none', async () => {
      const acl = (...leaves) => file('acl', leaves.map((leaf) => `topic ${DOOR}/${leaf}\n`).join(''));
      const lines = ['allow_anonymous true', `acl_file ${acl('arrived', 'present', 'availability')}`];
      await start(lines, { broker: { protocolVersion: '5' } });
      rig.sendNumbered(...range(0, 5));
      await rig.hears([0, 2, 4]);
      await until(() => rig.status().waiting === 2);
      rig.status().reason.should.match(/refuses stronglink\/door\/left.*Not authorized/);
      acl('#');
      await rig.subscriber.close();
      rig.gate.cut();
      await rig.broker.restart();
      await rig.subscribe();
      rig.gate.open();
      await rig.hears([1, 3]);
    });

    for (const [protocolVersion, limit] of [
      ['5', 'max_packet_size'],
      ['5', 'message_size_limit'],
      ['4', 'max_packet_size'],
    ]) {
      it(`drops an event beyond ${limit}, says so, and goes on (version ${protocolVersion})`, async () => {
        await start(['allow_anonymous true', `${limit} 1000`, 'max_inflight_messages 2'], {
          broker: { protocolVersion },
        });
        rig.sendNumbered(0);
        rig.send({ event: 'arrived', n: 1, text: 'x'.repeat(2000) });
        rig.sendNumbered(...range(2, 10));
        await rig.hears([0, ...range(2, 10)]);
        rig
          .logged('ERROR')
          .join('\n')
          .should.match(/^[^\n]*too large for the broker.*"n":1,[^\n]*$/);
        await until(() => rig.status().dropped === 1);
      });
    }
  },
);
