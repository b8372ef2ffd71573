import { checkReader } from '../../src/operations/reader-check/check-reader';
import { ReplyTimes } from '../../src/operations/reader-check/reply-times';
import { Report } from '../../src/operations/reader-check/report';
import { pause, timed } from '../support/timed-rig';

async function check({ reader }, options = {}) {
  const lines = [];
  const report = new Report((line) => lines.push(line));
  await checkReader(reader, { version: '1.2.3', keys: [], wait: 0, ...options }, report);
  return { output: lines.join('\n'), hasFailures: report.hasFailures };
}

describe('the reader check', () => {
  const card = { model: 'SL025', tagType: 'mifare-classic-1k' };

  it(
    'does not blame the line for its rate, or for one slow kind of reply',
    timed({ ...card, baud: 9600 }, async (rig) => {
      rig.faults.decide = ({ name }) => ({ kind: 'delay', ms: name === 'login' ? 40 : 0 });
      const { output } = await check(rig);
      output.should.match(/^ok +Timing/m);
      // 12 bytes out and 5 back take 17.7 ms.
      output.should.match(/^login +17( +58\.0){3} +17\.7$/m);
    }),
  );

  it(
    'says so where every reply is held back, which is no failure',
    timed({ ...card, replyDelay: 14 }, async (rig) => {
      (await check(rig)).should.match({ hasFailures: false, output: /^slow +Timing .* 14\.\d ms.*FTDI/m });
    }),
  );

  it('names the cure for each system, and for a serial server', () => {
    const times = new ReplyTimes();
    for (const took of [50, 50, 50]) times.add({ name: 'select', outcome: 'ok', took });
    times.judge('/dev/ttyUSB0', 'linux').text.should.match(/latency_timer/);
    times.judge('COM3', 'win32').text.should.match(/Device Manager/);
    times.judge('/dev/cu.usbserial', 'darwin').text.should.match(/CP210x/);
    times.judge('tcp://server:4001', 'linux').text.should.match(/chardelay/);
  });

  it(
    'says that the model is not the chosen one',
    timed({ model: 'SL500D', settings: { model: 'SL500L' } }, async (rig) => {
      (await check(rig)).output.should.match(/Reader +SL500L on .*SL500D-0608\. .*SL500D/);
    }),
  );

  it(
    'stops waiting for a tag when it is given up',
    timed({ model: 'SL025' }, async (rig) => {
      const leaving = new AbortController();
      const checking = check(rig, { wait: 60_000, signal: leaving.signal });
      await pause(1000);
      leaving.abort();
      const abortedAt = performance.now();
      (await checking).hasFailures.should.be.true();
      (performance.now() - abortedAt).should.be.below(1000);
    }),
  );
});
