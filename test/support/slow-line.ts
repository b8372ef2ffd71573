// npm run test:slow: runs the behaviour tests on the virtual clock, with every reply STRONGLINK_REPLY_DELAY ms late.
import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { DEFAULT_SETTINGS, SETTING_PARSERS } from '../../src/readers/settings';
import { Faults } from '../../src/simulator/faults';
import { closeRigs, waiting } from './rig';

const delay = { kind: 'delay', ms: Number(process.env.STRONGLINK_REPLY_DELAY ?? 400) };
if (!(delay.ms >= 0)) throw new Error('Set STRONGLINK_REPLY_DELAY to a number of ms.');

const { strike } = Faults.prototype;
Faults.prototype.strike = function (...request) {
  return { delay, ...strike.apply(this, request) };
};
waiting.limit += 100 * delay.ms;
// Tests choose short timeouts only to save real time.
SETTING_PARSERS.timeout = () => DEFAULT_SETTINGS.timeout;

beforeEach(function () {
  const test = this.currentTest;
  const { fn } = test;
  // These wait for a real disk, which the virtual clock does not.
  if (test.file.endsWith('ledger.test.ts')) this.skip();
  // Those of `timed` bring their own clock.
  if (!String(fn).includes('inVirtualTime'))
    test.fn = () => inVirtualTime(async () => Promise.resolve(fn.call(test.ctx)).finally(closeRigs));
});
