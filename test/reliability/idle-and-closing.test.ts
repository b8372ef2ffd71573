import { runCommands } from '../../src/operations/command';
import { sendSignals } from '../../src/operations/signal';
import { readerInfo } from '../../src/operations/info';
import { failureOf } from '../support/rig';
import { FAMILIES, pause, timed, timeUntil } from '../support/timed-rig';

async function timeOf(promise) {
  const start = performance.now();
  await promise;
  return performance.now() - start;
}

for (const family of FAMILIES) {
  describe(`a reader that nobody asks: ${family.model}`, () => {
    it(
      'gets one question after each 5 s of quiet, and is found dead and alive again',
      timed(family, async (rig) => {
        await pause(3000);
        await rig.read(4);
        rig.requests.length = 0;
        await pause(4900);
        // It is answered without the reader, so it proves nothing.
        await readerInfo(rig.reader);
        rig.requests.should.eql([]);
        await pause(5400);
        rig.requests.should.have.length(2);
        rig.faults.silent = true;
        (await timeUntil(() => rig.reader.state.phase === 'down')).should.be.below(8000);
        rig.reader.state.error.code.should.equal('TIMEOUT');
        rig.faults.silent = false;
        await timeUntil(rig.isReady);
      }),
    );

    const patient = { ...family, settings: { model: family.model, timeout: 6000 } };
    for (const [doing, start] of Object.entries({
      nothing: () => undefined,
      'a poll': (rig) => rig.watch(),
      'a search': (rig) => failureOf(rig.write(4, Buffer.alloc(rig.chip.blockSize))),
    })) {
      it(
        `closes at once when it is silent, in the middle of ${doing}`,
        timed(patient, async (rig) => {
          rig.faults.silent = true;
          const started = start(rig);
          await pause(100);
          (await timeOf(rig.reader.close())).should.be.below(700);
          if (doing === 'a search') (await started).code.should.equal('DISCONNECTED');
        }),
      );
    }

    it(
      'lets a node stop at once whose read is not answered',
      timed(patient, async (rig) => {
        const stopping = new AbortController();
        rig.faults.once('dropReply', { command: family.read });
        const failure = failureOf(rig.read(4, { signal: stopping.signal }));
        await timeUntil(() => rig.count(family.read) > 0);
        stopping.abort();
        (await timeOf(failure)).should.equal(0);
        (await failure).code.should.equal('DISCONNECTED');
      }),
    );

    it(
      'waits for the late reply to a change before it closes',
      timed(patient, async (rig) => {
        rig.faults.once('delay', { command: family.write, ms: 4000 });
        const writing = rig.write(4, Buffer.alloc(rig.chip.blockSize, 9));
        await timeUntil(() => rig.count(family.write) > 0);
        await Promise.all([rig.reader.close(), writing]);
        rig.blockOf(4)[0].should.equal(9);
      }),
    );

    it(
      'gives up a change that is never answered before Node-RED gives up the deploy',
      timed(patient, async (rig) => {
        rig.faults.decide = ({ name }) => void (rig.faults.silent ||= name === family.write);
        const failure = failureOf(rig.write(4, Buffer.alloc(rig.chip.blockSize, 9)));
        await timeUntil(() => rig.faults.silent);
        (await timeOf(rig.reader.close())).should.be.below(14000);
        (await failure).code.should.equal('OUTCOME_UNKNOWN');
      }),
    );
  });
}

describe('closing', () => {
  it(
    'switches the pin of a slow reader back, in the middle of a poll',
    timed({ model: 'SL015B', replyDelay: 400, settings: { model: 'SL015B' } }, async (rig) => {
      await sendSignals(rig.reader, { pins: { PA3: false }, duration: 60000 });
      rig.watch();
      await pause(500);
      (await timeOf(rig.reader.close())).should.be.below(1000);
      rig.count('setPins').should.equal(2);
    }),
  );

  it(
    'switches a pin back though the poll in hand has lost its reply',
    timed({ model: 'SL015B', settings: { model: 'SL015B', timeout: 6000 } }, async (rig) => {
      await sendSignals(rig.reader, { pins: { PA3: false }, duration: 60000 });
      rig.faults.once('dropReply', { command: 'getTagInfo' });
      rig.watch();
      await pause(100);
      (await timeOf(rig.reader.close())).should.be.below(2000);
      rig.count('setPins').should.equal(2);
    }),
  );
});

describe('a session between two messages', () => {
  const login = { command: 'login', sector: 1, block: 4, keyType: 'A', key: 'FFFFFFFFFFFF' };
  const read = { command: 'readBlock', block: 4 };
  const apdu = { command: 'apdu', data: '00A4040007D276000085010100' };
  const SESSIONS = [
    ['SL025', 'mifare-classic-1k', [{ command: 'select' }, login], read],
    ['SL025', 'mifare-classic-1k', [{ command: 'select' }, login], read, { firmware: 'silence' }],
    ['SL500L', 'mifare-classic-1k', [{ command: 'request' }, { command: 'anticoll' }], undefined],
    ['SL013', 'mifare-prox', [{ command: 'select' }, { command: 'resetCard' }], apdu],
  ];
  for (const [model, tagType, opening, next, quirks] of SESSIONS) {
    it(
      `outlasts the heartbeat of an ${model}${quirks ? ' that does not name its firmware' : ''}`,
      timed({ model, tagType, quirks }, async (rig) => {
        await runCommands(rig.reader, opening);
        if (!next) await runCommands(rig.reader, [{ command: 'select', uid: rig.chip.tag.uid }, login]);
        await pause(12000);
        (await runCommands(rig.reader, [next ?? read]))[0].data.should.be.a.String();
      }),
    );
  }
});
