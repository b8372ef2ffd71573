import { listTags } from '../../src/operations/info';
import { sendSignals } from '../../src/operations/signal';
import { failureOf } from '../support/rig';
import { FAMILIES, pause, timed } from '../support/timed-rig';

/** Sends `count` writes at once. Gives each one's outcome, and the ms that it took. */
function writes(rig, count, target) {
  const start = performance.now();
  const ended = (outcome) => ({ outcome, took: performance.now() - start });
  return Promise.all(
    Array.from({ length: count }, () =>
      rig.write(4, Buffer.alloc(rig.chip.blockSize, 7), target).then(
        () => ended('written'),
        ({ code }) => ended(code),
      ),
    ),
  );
}

const outcomesOf = (results) => [...new Set(results.map(({ outcome }) => outcome))];

/** Work that needs no tag, in steps of 200 ms. */
function occupy({ reader }, milliseconds) {
  for (let n = 0; n < milliseconds / 200; n++) void reader.run(() => pause(200));
}

for (const family of FAMILIES) {
  describe(`waiting for a tag: ${family.model}`, () => {
    for (const [count, wait] of [
      [20, 1000],
      [300, 600],
    ]) {
      it(
        `fails ${count} messages when their ${wait} ms are up, though the tag comes just after`,
        timed(family, async (rig) => {
          rig.watch();
          await pause(1000);
          rig.simulator.remove();
          await pause(count);
          const all = writes(rig, count, { wait });
          await pause(wait + 5);
          rig.simulator.place(rig.chip);
          const results = await all;
          outcomesOf(results).should.eql(['NO_TAG']);
          for (const { took } of results) took.should.be.within(wait, wait + 5);
        }),
      );
    }

    it(
      'does not keep a queue without a wait for a tag that comes later',
      timed(family, async (rig) => {
        rig.simulator.remove();
        const all = writes(rig, 500, {});
        await pause(1500);
        rig.simulator.place(rig.chip);
        outcomesOf(await all).should.eql(['NO_TAG']);
      }),
    );

    it(
      'fails on time behind other work',
      timed(family, async (rig) => {
        rig.simulator.remove();
        occupy(rig, 3000);
        const all = writes(rig, 3, { wait: 1000 });
        await pause(2000);
        rig.simulator.place(rig.chip);
        const results = await all;
        outcomesOf(results).should.eql(['NO_TAG']);
        results[2].took.should.be.within(1000, 1500);
      }),
    );

    it(
      'serves those that are only queued while their tag is there, though a search misses it',
      timed(family, async (rig) => {
        occupy(rig, 1000);
        const all = writes(rig, 10, { wait: 50 });
        outcomesOf(await all).should.eql(['written']);
        const more = writes(rig, 10, {});
        await pause(1);
        rig.faults.once('missTag', { command: family.look, skip: 3 });
        (await more).filter(({ outcome }) => outcome === 'written').length.should.be.aboveOrEqual(9);
      }),
    );

    it(
      'does not carry the rest of a queue over to the next tag',
      timed(family, async (rig) => {
        const { simulator, chip } = rig;
        const other = simulator.place({ tagType: chip.tag.type, uid: `${chip.tag.uid.slice(0, -2)}5A` });
        simulator.remove(other.tag.uid);
        const untouched = Buffer.from(other.memory);
        const first = writes(rig, 1, { wait: 10 });
        void rig.reader.run(async () => {
          await pause(100);
          simulator.remove();
          simulator.place(other);
        });
        const rest = writes(rig, 5, { wait: 10 });
        outcomesOf(await first).should.eql(['written']);
        outcomesOf(await rest).should.eql(['WRONG_TAG']);
        other.memory.should.eql(untouched);
      }),
    );

    it(
      'finds a tag that came in time, however rare the polls and short the wait',
      timed({ ...family, settings: { pollInterval: 60000 } }, async (rig) => {
        outcomesOf(await writes(rig, 1, { wait: 1 })).should.eql(['written']);
        rig.simulator.remove();
        const all = writes(rig, 2, { wait: 3000 });
        await pause(2000);
        rig.simulator.place(rig.chip);
        outcomesOf(await all).should.eql(['written']);
      }),
    );
  });
}

describe('a thousand messages that wait for a tag', () => {
  it(
    'hold up no other work, and refuse only their own kind',
    timed({ model: 'SL500F', tagType: 'icode-sli' }, async (rig) => {
      rig.simulator.remove();
      const all = writes(rig, 1000, { wait: 2000 });
      const start = performance.now();
      await sendSignals(rig.reader, { beep: 100 });
      (performance.now() - start).should.be.below(500);
      (await failureOf(rig.read(4, { wait: 10 }))).code.should.equal('BUSY');
      (await listTags(rig.reader)).should.eql([]);
      outcomesOf(await all).should.eql(['NO_TAG']);
    }),
  );

  it(
    'say that the antenna is off',
    timed({ model: 'SL013', tagType: 'mifare-classic-1k' }, async (rig) => {
      await sendSignals(rig.reader, { antenna: false });
      const failures = [1, 2, 3].map(() => failureOf(rig.read(4, { wait: 500 })));
      for (const failure of failures) (await failure).message.should.match(/antenna is off/);
    }),
  );
});

for (const replyDelay of [130, 400]) {
  for (const isWatched of [false, true]) {
    describe(`waiting on an SL500F that takes ${replyDelay} ms a reply, ${isWatched ? 'with' : 'without'} a watch`, () => {
      const slow = (test) =>
        timed({ model: 'SL500F', tagType: 'mifare-classic-1k', replyDelay }, async (rig) => {
          rig.simulator.remove();
          if (isWatched) rig.watch();
          await pause(60 * replyDelay);
          await test(rig);
        });

      it(
        'ends on time wherever the round is, and leaves alone a tag that comes just after',
        slow(async (rig) => {
          // Without a watch, the first technology is asked however short the wait.
          for (const wait of [isWatched ? 1000 : 2500, 3100, 4700, 9000, 20_000]) {
            for (const rest of [0, 3, 7, 12]) {
              await pause((30 + rest) * replyDelay);
              const all = writes(rig, 3, { wait });
              await pause(wait + 5);
              rig.simulator.place(rig.chip);
              const results = await all;
              rig.simulator.remove();
              outcomesOf(results).should.eql(['NO_TAG']);
              for (const { took } of results) took.should.be.within(wait, wait + 5);
            }
          }
          rig.count('writeBlock').should.equal(0);
        }),
      );

      it(
        'serves a tag of any technology that comes in time',
        slow(async (rig) => {
          for (const tagType of ['srix4k', 'icode-sli', 'mifare-classic-1k']) {
            const found = rig.use('read', async ({ tag }) => tag.type, { wait: 90 * replyDelay });
            await pause(2000);
            rig.simulator.place({ tagType });
            (await found).should.equal(tagType);
            await Promise.all([1, 2, 3].map(() => rig.read(8, { wait: 1 })));
            rig.simulator.remove();
          }
        }),
      );
    });
  }
}

describe('a wait that is shorter than the round of a slow SL500F', () => {
  it(
    'says so, and frees the reader',
    timed({ model: 'SL500F', tagType: 'srix4k', replyDelay: 130 }, async (rig) => {
      const error = await failureOf(rig.read(16, { wait: 1000 }));
      error.should.match({ code: 'NO_TAG', message: /every technology.*Lengthen wait/ });
      const start = performance.now();
      (await listTags(rig.reader, { wait: 1000 })).should.eql([]);
      await sendSignals(rig.reader, { beep: 100 });
      (performance.now() - start).should.be.below(2000);
    }),
  );
});

describe('the shortest wait on a quick SL500F', () => {
  for (const tagType of ['icode-sli', 'iso14443b', 'srix4k']) {
    it(`finds ${tagType} for a whole queue, though it is slow to power up`, async () => {
      for (const watchedFor of [0, 10, 300, 2000, 2040, 2100]) {
        await timed({ model: 'SL500F', quirks: { settleMs: 45, separateTypeBModes: true } }, async (rig) => {
          if (watchedFor > 0) rig.watch();
          await pause(watchedFor);
          rig.simulator.place({ tagType });
          await Promise.all([1, 2, 3].map(() => rig.use('read', () => pause(800), { wait: 1 })));
        })();
      }
    });
  }
});
