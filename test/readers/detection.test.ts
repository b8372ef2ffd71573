import { readerInfo } from '../../src/operations/info';
import { MODELS } from '../../src/protocol/models';
import { protocolOf } from '../../src/protocol/protocols';
import { failureOf } from '../support/rig';
import { pause, timed, timeUntil } from '../support/timed-rig';

const DETECTED_AS = { SL015B: 'SL015-family', CM015M: 'SL015-family' };
const USUAL_RATES = [115200, 19200];

describe('detection', () => {
  for (const model of MODELS) {
    const { baudRates, commands } = protocolOf(model);
    for (const baud of baudRates) {
      for (const withTag of [false, true]) {
        it(
          `finds an ${model} at ${baud} ${withTag ? 'with' : 'without'} a tag, harmlessly and in time`,
          timed(
            { model, baud, unconnected: true, prepare: (simulator) => withTag && simulator.place() },
            async (rig) => {
              (await timeUntil(rig.isReady)).should.be.below(USUAL_RATES.includes(baud) ? 2000 : 8000);
              (await readerInfo(rig.reader)).should.match({
                model: DETECTED_AS[model] ?? model,
                baud: model.startsWith('SL500') ? 115200 : baud,
              });
              rig.requests
                .filter((name) => commands[name]?.effect === 'changes' && name !== 'setBaud')
                .should.eql([]);
            },
          ),
        );
      }
    }

    it(`finds an ${model} within 8 s whenever it is switched on`, async () => {
      for (const after of [1000, 2900, 4100, 6000, 9500]) {
        const options = {
          model,
          baud: baudRates.at(-1),
          unconnected: true,
          prepare: ({ faults }) => (faults.silent = true),
        };
        await timed(options, async (rig) => {
          await pause(after);
          rig.faults.silent = false;
          (await timeUntil(rig.isReady)).should.be.below(8000);
        })();
      }
    });
  }

  it(
    'makes messages wait for the first attempt',
    timed({ model: 'SL013', tagType: 'mifare-classic-1k', unconnected: true }, async (rig) => {
      (await rig.read(4)).should.eql(rig.blockOf(4));
    }),
  );

  for (const model of ['SL015B', 'SL013', 'SL500L', 'SL025']) {
    it(`finds an ${model} that answers within the timeout at any rate, while a message waits`, async () => {
      const places = [...protocolOf(model).baudRates.map((baud) => ({ baud })), { isRemote: true }];
      for (const place of places) {
        for (const replyDelay of [30, 130, 400, 499]) {
          const options = { model, ...place, replyDelay, unconnected: true };
          await timed(options, async (rig) => {
            const chip = rig.simulator.place();
            (await rig.read(4)).should.eql(rig.blockOf(4, chip), JSON.stringify(options));
            rig.reader.counters.should.match({ connections: 1, timeouts: 0 }, JSON.stringify(options));
          })();
        }
      }
    });

    it(`counts the late answer of an ${model}, without another round`, async () => {
      for (const line of [{}, { isRemote: true }, { prepare: ({ faults }) => (faults.echo = true) }]) {
        await timed({ model, ...line, replyDelay: 130, unconnected: true }, async (rig) => {
          (await timeUntil(rig.isReady)).should.be.below(1500);
        })();
      }
    });
  }

  for (const [model, baud, limit] of [
    ['SL025', 115200, 220],
    ['SL500L', 19200, 460],
    ['SL013', 19200, 910],
    ['SL025', 57600, 1770],
    ['SL500L', 4800, 2780],
  ]) {
    it(
      `spends no patience on other rates before it finds a quick ${model} at ${baud}`,
      timed({ model, baud, settings: { timeout: 5000 }, unconnected: true }, async (rig) => {
        (await timeUntil(rig.isReady)).should.be.below(limit);
      }),
    );
  }

  it(
    'gives up on a device that keeps sending frames that nobody asked for',
    timed({ model: 'SL025', unconnected: true, isRemote: true }, async (rig) => {
      rig.faults.silent = true;
      const chatter = setTimeout(() => {
        rig.faults.inject(Buffer.from('BD034000FE', 'hex'));
        chatter.refresh();
      }, 400);
      (await failureOf(rig.read(4))).code.should.equal('TIMEOUT');
      clearTimeout(chatter);
    }),
  );

  for (const settings of [{ model: 'SL013' }, { baud: 9600 }]) {
    it(
      `says what to check when ${JSON.stringify(settings)} is wrong`,
      timed({ model: 'SL015B', settings, unconnected: true }, async (rig) => {
        (await failureOf(rig.read(4))).should.match({
          code: 'TIMEOUT',
          message: /answers on simulator.*serial console.*set both to auto/,
        });
      }),
    );
  }

  it(
    'reports silence after 3 s, while a message waits for the search for a slow reader',
    timed(
      { model: 'SL025', unconnected: true, prepare: ({ faults }) => (faults.silent = true) },
      async (rig) => {
        const states = [];
        rig.reader.onState(({ phase, error, isProvisional }) =>
          states.push([phase, error.code, isProvisional]),
        );
        const failure = failureOf(rig.read(4));
        (await timeUntil(() => states.length > 0)).should.be.within(2900, 3200);
        (await failure).code.should.equal('TIMEOUT');
        await pause(30_000);
        states.should.eql([
          ['down', 'TIMEOUT', true],
          ['down', 'TIMEOUT', undefined],
        ]);
      },
    ),
  );

  it(
    'closes at once in the search for a slow reader',
    timed(
      { model: 'SL025', unconnected: true, prepare: ({ faults }) => (faults.silent = true) },
      async (rig) => {
        const waiting = failureOf(rig.read(4));
        await pause(4000);
        const start = performance.now();
        await rig.reader.close();
        (performance.now() - start).should.be.below(10);
        (await waiting).code.should.equal('DISCONNECTED');
      },
    ),
  );

  it(
    'closes in the middle of probing',
    timed({ model: 'SL015B', baud: 57600, unconnected: true }, async (rig) => {
      const waiting = failureOf(rig.read(4));
      await pause(300);
      await rig.reader.close();
      (await waiting).code.should.equal('DISCONNECTED');
    }),
  );
});
