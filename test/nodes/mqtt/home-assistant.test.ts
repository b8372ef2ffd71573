import fc from 'fast-check';
import { homeAssistantId } from '../../../nodes/mqtt/names';
import { helper } from '../../support/flow';
import { until } from '../../support/rig';
import { DOOR, mqttNode, readerNode, useMqttRig, watchNode } from './rig';

const SCANNER = 'homeassistant/tag/stronglink_door/config';
const SENSOR = 'homeassistant/binary_sensor/stronglink_door/config';
const SCANNED = `${DOOR}/scanned`;
const mqtt = { homeAssistant: true };

describe('the MQTT node with Home Assistant', () => {
  const rig = useMqttRig();
  const scans = () => rig.subscriber.on(SCANNED).map(({ payload }) => payload.id);
  const announced = async () => Object.keys(await rig.retained()).filter((topic) => topic.includes('/tag/'));

  it('announces a scanner and a sensor as one device, again when Home Assistant starts, and withdraws them', async () => {
    await rig.start({ mqtt });
    const device = {
      identifiers: ['stronglink_door'],
      name: 'door',
      manufacturer: 'StrongLink',
      model: 'SL025',
    };
    const state = { [`${DOOR}/availability`]: 'online', [`${DOOR}/present`]: [] };
    await rig.retains({
      ...state,
      [SCANNER]: { topic: SCANNED, value_template: '{{ value_json.id }}', device },
      [SENSOR]: {
        name: 'Tag present',
        unique_id: 'stronglink_door_present',
        device_class: 'occupancy',
        state_topic: `${DOOR}/present`,
        value_template: "{{ 'ON' if value_json else 'OFF' }}",
        json_attributes_topic: `${DOOR}/present`,
        json_attributes_template: '{"uids": {{ value }} }',
        availability_topic: `${DOOR}/availability`,
        qos: 1,
        device,
      },
    });
    await rig.subscriber.client.publishAsync('homeassistant/status', 'online');
    await Promise.all([rig.subscriber.nth(SCANNER, 2), rig.subscriber.nth(SENSOR, 2)]);
    await rig.deploy({ mqtt: {} });
    await rig.retains(state);
  });

  it('sends a scan for a tap alone: once, and not for a resting tag, a repeat, a leaving or a failed read', async () => {
    await rig.start({ mqtt });
    await rig.shows('status.connected');
    const arrival = (uid, more) => ({ event: 'arrived', uid, ...more });
    const url = (data) => ({ records: [{ recordType: 'url', data }] });
    rig.send(arrival('00000001', { resting: true }));
    rig.send(arrival('00000002'), { resting: true });
    rig.send(arrival('00000003', { repeat: true }));
    rig.send(arrival('00000004', { event: 'left' }));
    rig.send(arrival('00000005', { ndefError: { code: 'NO_TAG', message: 'It has gone.' } }));
    rig.send(arrival('00000006', { reader: 'another' }));
    rig.send(arrival('000000A1', { ndefError: { code: 'AUTH_FAILED' } }));
    rig.send(arrival('000000A2', url('https://example.com/tag/no')), { _msgid: 'tap' });
    rig.send(arrival('000000A2', { allowed: true }), { _msgid: 'tap' });
    rig.send(arrival('000000A3', url('https://www.home-assistant.io/tag/kitchen')));
    await until(() => scans().includes('kitchen'));
    scans().should.eql(['00-00-00-A1', '00-00-00-A2', 'kitchen']);
    rig
      .logged('WARN')
      .should.eql(['The scan of 00000005 was not reported. Present the tag again. It has gone.']);
    await rig.subscriber.nth(`${DOOR}/arrived`, 8);
  });

  it('holds the event of a tap through an outage, but not its scan, and scans no tag that a deploy finds resting', async () => {
    await rig.start({ mqtt, isCut: true, more: [watchNode()] });
    await until(() => helper.getNode('reader').reader.state.phase === 'ready');
    rig.sendNumbered(0);
    await until(() => rig.status()?.waiting === 1);
    rig.gate.open();
    await rig.hears([0]);
    await rig.shows('status.connected');
    rig.simulator().place({ tagType: 'mifare-classic-1k', uid: '12345678' });
    await rig.subscriber.nth(SCANNED);
    scans().should.eql(['12-34-56-78']);

    await rig.deploy({ more: [watchNode({ name: 'restarted' })] });
    await until(() => rig.subscriber.on(`${DOOR}/arrived`).some(({ payload }) => payload.resting));
    rig.send({ event: 'arrived', uid: 'AABBCCDD' });
    await until(() => scans().includes('AA-BB-CC-DD'));
    scans().should.eql(['12-34-56-78', 'AA-BB-CC-DD']);
  });

  it('keeps readers apart whose names look alike to Home Assistant', async () => {
    const more = ['Вход', 'Холл', 'Büro 2', 'back door', 'back_door', 'front door'].flatMap((name, n) => [
      readerNode(`r${n}`, name),
      mqttNode(`m${n}`, { ...mqtt, reader: `r${n}` }),
    ]);
    await rig.start({ mqtt: { ...mqtt, deviceId: 'north-door', discoveryPrefix: 'ha' }, more });
    await until(async () => (await announced()).length === 7);
    const ids = (await announced()).map((topic) => /stronglink_(.*)\/config/.exec(topic)[1]);
    ids.should.containDeep(['back_door', 'front_door', 'north-door']);
    ids.should.matchAny(/^Buro_2_[0-9a-f]{8}$/).and.matchAny(/^back_door_[0-9a-f]{8}$/);
    (await announced()).should.containEql('ha/tag/stronglink_north-door/config');
  });

  it('gives any readers valid ids that differ', () => {
    const name = fc.string({ unit: fc.constantFrom(...'aA _.-/ёé门'), minLength: 1, maxLength: 2 });
    const differ = (names) => {
      const all = names.map((name, n) => ({ name, readerId: `r${n}` }));
      const ids = all.map((scanner) => homeAssistantId(scanner, all));
      return new Set(ids).size === ids.length && ids.every((id) => /^[a-zA-Z0-9_-]+$/.test(id));
    };
    fc.assert(fc.property(fc.array(name, { maxLength: 20, size: 'max' }), differ), { seed: 17 });
  });
});
