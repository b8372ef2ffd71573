import { runCommands } from '../../../src/operations/command';
import { pause, timed } from '../../support/timed-rig';

const VERSION_OF_NTAG213 = '0004040201000F03';
/** Read block 4, to any tag. */
const READ = '022004';

const transceive = (data) => ({ command: 'transceive', data });
const send = async (rig, ...commands) => (await runCommands(rig.reader, commands)).at(-1).data;

describe('transceive by name on an SL500F', () => {
  for (const isWatched of [false, true]) {
    it(
      `reaches whichever tag is there, ${isWatched ? 'wherever polls have left the reader' : 'with no watcher'}`,
      timed({ model: 'SL500F', quirks: { settleMs: 45 } }, async (rig) => {
        if (isWatched) rig.watch();
        for (const [tagType, data, answer] of [
          ['icode-sli', READ, '0000000000'],
          ['ntag213', '60', VERSION_OF_NTAG213],
        ]) {
          rig.simulator.place({ tagType });
          for (let n = 0; n < 8; n++)
            (await pause(37 * n).then(() => send(rig, transceive(data)))).should.equal(answer);
          rig.simulator.remove();
          await send(rig, transceive(data)).should.be.rejectedWith({ code: 'COMMAND_FAILED' });
        }
      }),
    );
  }

  it(
    'keeps a login from one message to the next',
    timed({ model: 'SL500F', tagType: 'ntag213' }, async (rig) => {
      rig.blockOf(41)[3] = 4;
      rig.blockOf(42)[0] = 0x80;
      await send(rig, transceive('1BFFFFFFFF'));
      await send(rig, { command: 'beep', time: 1 });
      (await send(rig, transceive('3004'))).should.startWith('0103A00C');
    }),
  );

  it(
    'stays in the mode that the user has chosen',
    timed({ model: 'SL500F', tagType: 'ntag213' }, async (rig) => {
      rig.simulator.place({ tagType: 'icode-sli' });
      (await send(rig, { command: 'setMode', mode: 'iso15693' }, transceive(READ))).should.equal(
        '0000000000',
      );
      rig.requests.should.eql(['setMode', 'transceive']);
    }),
  );
});

describe('a chosen model', () => {
  for (const [model, chosen, quirks, warning] of [
    ['SL500D', 'SL500L', {}, /set to SL500L, but the reader calls itself "SL500D-0608".*SL500D or auto/],
    ['SL500L', 'SL500F', {}, /set to SL500F, but the reader calls itself "SL500L-0608"/],
    ['SL025', 'SL032', {}, /set to SL032, but the reader calls itself "SL025/],
    ['SL500F', 'SL500F', {}, undefined],
    ['SL500F', 'auto', {}, undefined],
    ['SL500F', 'SL500F', { modelText: 'YHY632' }, undefined],
  ]) {
    it(
      `${warning ? 'is warned of' : 'passes'} as ${chosen}, on an ${model} with ${JSON.stringify(quirks)}`,
      timed({ model, quirks, settings: { model: chosen } }, async ({ reader }) => {
        String(reader.state.driver.warning).should.match(warning ?? /^undefined$/);
      }),
    );
  }
});
