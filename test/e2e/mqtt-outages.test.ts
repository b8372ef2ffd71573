import { withBroker, startMosquitto } from '../../bench/mqtt/brokers';
import { ordeal } from '../../bench/mqtt/ordeal';
import { startBroker } from '../../scripts/demo/broker';
import { describeWithTool } from '../support/tools';

describe('events through outages, in real Node-RED', function () {
  this.timeout(180000);

  async function losesNothing(start, mishaps) {
    const tally = await withBroker(start, (broker) => ordeal(broker, mishaps, 200));
    tally.should.match({ sent: 400, missing: 0, outOfOrder: 0 });
  }

  it('all reach aedes in order, through a deploy and a kill in an outage', () =>
    losesNothing(startBroker, ['deploy', 'killInOutage']));

  describeWithTool('mosquitto', 'with Mosquitto', () => {
    it('all arrive in order, through its restart and a kill in mid-stream', () =>
      losesNothing(startMosquitto, ['brokerRestart', 'kill']));
  });
});
