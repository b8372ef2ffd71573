import { existsSync, writeFileSync } from 'node:fs';
import { range } from '../../../src/base/bytes';
import { until } from '../../support/rig';
import { DOOR, useMqttRig, watchNode } from './rig';

describe('the events of the MQTT node', () => {
  const rig = useMqttRig();

  it('are what a watch node gives, each with an id of its own, and are not retained', async () => {
    await rig.start({ more: [watchNode()] });
    await rig.shows('status.connected');
    rig.simulator().place({ tagType: 'mifare-classic-1k', uid: '5567232D' });
    const arrived = (await rig.subscriber.nth(`${DOOR}/arrived`)).payload;
    rig.simulator().remove();
    const left = (await rig.subscriber.nth(`${DOOR}/left`)).payload;
    arrived.should.match({ uid: '5567232D', event: 'arrived', reader: 'door', eventId: /^[0-9a-f-]{36}$/ });
    left.should.have.property('presentFor');
    left.eventId.should.not.equal(arrived.eventId);
    await rig.retains({ [`${DOOR}/availability`]: 'online', [`${DOOR}/present`]: [] });
  });

  it('are counted while they wait, and sent in order after a deploy and a restart, under the new prefix', async () => {
    await rig.start({ isCut: true });
    rig.sendNumbered(0, 1, 2);
    await until(() => rig.status()?.waiting === 3);
    rig.status().should.match({ text: /^3 /, state: 'disconnected', fill: 'red' });
    await rig.deploy({ mqtt: { prefix: ' site/north/ ' }, reader: { name: 'gate' } });
    rig.sendNumbered(3);
    await rig.load();
    rig.gate.open();
    rig.sendNumbered(4);
    await rig.hears([0, 1, 2, 3, 4]);
    const topics = rig.subscriber.messages.filter(({ payload }) => payload.eventId).map(({ topic }) => topic);
    topics.slice(2, 4).should.eql(['site/north/door/arrived', 'site/north/gate/left']);
    await rig.shows('status.connected');
    await until(() => rig.status().waiting === 0);
  });

  it('lose the oldest beyond the limit, with one warning and a count', async () => {
    await rig.start({ isCut: true, mqtt: { limit: '5' } });
    rig.sendNumbered(...range(0, 30));
    await until(() => rig.status()?.dropped === 25);
    rig.gate.open();
    await rig.hears(range(25, 5));
    rig
      .logged('WARN')
      .filter((text) => text.includes('dropped'))
      .should.have.length(1);
    await until(() => rig.logged('INFO').some((text) => text.startsWith('25 event(s) were dropped')));
  });

  it('outlast a deploy in memory when the disk fails, with a warning', async () => {
    writeFileSync(rig.folder(), 'in the way');
    await rig.start({ isCut: true });
    rig.sendNumbered(0, 1);
    await rig.deploy({}, 'full');
    rig.sendNumbered(2);
    rig.gate.open();
    await rig.hears([0, 1, 2]);
    rig
      .logged('WARN')
      .filter((text) => text.includes('would not survive a restart'))
      .should.have.length(1);
    await rig.shows('STORE_FAILED');
  });

  it('get past a broker that falls silent, and one that accepts connections and says nothing', async () => {
    rig.losePatience();
    await rig.start();
    await rig.shows('status.connected');
    rig.gate.silence();
    rig.sendNumbered(0, 1);
    await rig.shows('status.silent');
    await until(() => rig.gate.connections >= 2);
    existsSync(rig.folder()).should.be.true();
    rig.gate.open();
    await rig.hears([0, 1]);
    // The dead connection's will must not have the last word.
    rig.gate.cutSilent();
    await rig.retains({ [`${DOOR}/availability`]: 'online', [`${DOOR}/present`]: [] });
  });

  it('are named in the log when their node is deleted, and sent when it returns', async () => {
    await rig.start({ isCut: true });
    rig.sendNumbered(0);
    await rig.deploy({ mqtt: null });
    rig.logged('WARN').should.matchAny(/^1 event\(s\) have not been sent.*outbox-mqtt\.journal/);
    rig.gate.open();
    await rig.deploy({ mqtt: {} });
    await rig.hears([0]);
  });

  it('go under the reader that they name, as one level; a check of a bare UID is an arrival', async () => {
    await rig.start();
    rig.send({ event: 'LEFT', reader: 'a/b+#' });
    rig.send({ uid: '5567232D', allowed: false, reason: 'unknown' });
    await rig.subscriber.nth('stronglink/a_b__/left');
    (await rig.subscriber.nth(`${DOOR}/arrived`)).payload.reason.should.equal('unknown');
  });

  it('are refused, with the cause, if they are no events', async () => {
    await rig.start();
    const circular = { event: 'arrived' };
    circular.self = circular;
    const refusals = [
      ['hello', /not "hello"/],
      [{ n: 1 }, /without event and uid/],
      [{ event: 'availability' }, /must be one of arrived, left/],
      [circular, /cannot be written as JSON/],
      [{ event: 'arrived', data: 'x'.repeat(1e6) }, /1000000 are allowed/],
    ];
    for (const [payload] of refusals) rig.send(payload);
    rig.sendNumbered(7);
    await rig.hears([7]);
    rig.logged('ERROR').should.match(refusals.map(([, text]) => text));
    rig.subscriber.messages.filter(({ payload }) => payload.eventId).should.have.length(1);
  });

  it('are not sent at all under a prefix that is wrong, or a variable that is not set', async () => {
    await rig.start({ mqtt: null });
    for (const prefix of ['a/#', '$SYS', '/', 'site/${SITE}', 'a/{reader}', '${NO_SUCH_SITE}']) {
      await rig.deploy({ mqtt: { prefix } });
      rig
        .logged('ERROR')
        .at(-1)
        .should.match(prefix.startsWith('${') ? /holds nothing/ : /^prefix must be/);
      rig.status().code.should.equal('BAD_INPUT');
    }
    rig.gate.connections.should.equal(0);
  });
});
