import { withBroker, startMosquitto } from '../../bench/mqtt/brokers';
import { MISHAPS, ordeal } from '../../bench/mqtt/ordeal';
import { startBroker } from '../../scripts/demo/broker';
import { describeWithTool } from '../support/tools';

describe('events through outages, in real Node-RED', function () {
  this.timeout(180000);

  async function losesNothing(start, mishaps) {
    const tally = await withBroker(start, (broker) => ordeal(broker, mishaps, 100));
    tally.should.match({ sent: 100 * mishaps.length, missing: 0, outOfOrder: 0 });
  }

  // Each kill costs a start of Node-RED.
  if (process.env.STRONGLINK_EXHAUSTIVE)
    it('all reach aedes in order, through every mishap', () =>
      losesNothing(startBroker, Object.keys(MISHAPS)));

  describeWithTool('mosquitto', 'with Mosquitto', () => {
    it('all arrive in order, through its restart, a deploy and a kill in mid-stream', () =>
      losesNothing(startMosquitto, ['brokerRestart', 'deploy', 'kill']));
  });
});
