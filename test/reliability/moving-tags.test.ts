import should from 'should';
import { changeKey } from '../../src/operations/write';
import { failureOf } from '../support/rig';
import { FAMILIES, pause, timed, timeUntil } from '../support/timed-rig';

function secondTag({ simulator, chip }) {
  const other = simulator.place({ tagType: chip.tag.type, uid: `${chip.tag.uid.slice(0, -2)}5A` });
  simulator.remove(other.tag.uid);
  return other;
}

/** Runs `action` just before the request that follows the first `skip` from now on. */
function atRequest({ faults }, skip, action) {
  faults.decide = () => void (skip-- === 0 && action());
}

for (const family of FAMILIES) {
  describe(`tags that move: ${family.model}`, () => {
    for (const move of ['pulled', 'swapped']) {
      it(
        `says which blocks were written when the tag is ${move} at any step`,
        timed(family, async (rig) => {
          const { simulator, chip } = rig;
          const other = secondTag(rig);
          const reported = new Set();
          for (let step = 0; !reported.has(3); step++) {
            const data = Buffer.alloc(3 * chip.blockSize, step + 1);
            const untouched = Buffer.from(other.memory);
            simulator.remove();
            simulator.place(chip);
            atRequest(rig, step, () => simulator.remove() && move === 'swapped' && simulator.place(other));
            const error = await rig.write(4, data, { uid: chip.tag.uid }).then(
              () => undefined,
              (failure) => failure,
            );
            const changed = [4, 5, 6].filter((block) => rig.blockOf(block)[0] === step + 1);
            const written = error ? (error.cause.written ?? []) : [4, 5, 6];
            const doubtful = error?.code === 'OUTCOME_UNKNOWN' ? error.cause.block : undefined;
            reported.add(written.length);
            changed.filter((block) => block !== doubtful).should.eql(written);
            if (error && written.length > 0)
              error.message.should.containEql(`written: ${written.join(', ')}`);
            // Where commands name no tag, the one write that races the swap can land on the other.
            const mayRace = ['SL015B', 'SL013'].includes(family.model) && doubtful !== undefined;
            if (!mayRace) other.memory.should.eql(untouched);
          }
          [...reported].should.eql([0, 1, 2, 3]);
        }),
      );
    }

    it(
      'never returns the data of a tag that was swapped in',
      timed(family, async (rig) => {
        const { simulator, chip } = rig;
        const other = secondTag(rig);
        rig.blockOf(4, other).fill(0xee);
        let data;
        for (let step = 0; !data; step++) {
          simulator.remove();
          simulator.place(chip);
          atRequest(rig, step, () => simulator.remove() && simulator.place(other));
          data = await rig
            .read(4, { uid: chip.tag.uid })
            .catch((error) => void error.code.should.be.oneOf('NO_TAG', 'WRONG_TAG'));
        }
        data.should.eql(rig.blockOf(4));
      }),
    );

    it(
      'reports a resting tag once though polls miss it or lose their replies',
      timed(family, async (rig) => {
        const events = rig.watch();
        await timeUntil(() => events.length > 0);
        for (const kind of ['missTag', 'dropReply', 'corrupt', 'missTag']) {
          rig.faults.once(kind, { command: family.look, times: 2 });
          await pause(3000);
        }
        rig.faults.fired.missTag.should.equal(4);
        events.should.eql([`arrived ${rig.chip.tag.uid}`]);
      }),
    );

    it(
      'reports a swap as one leaving and the other arriving',
      timed(family, async (rig) => {
        const other = secondTag(rig);
        const events = rig.watch();
        await pause(1000);
        rig.simulator.remove();
        rig.simulator.place(other);
        (await timeUntil(() => events.length === 3)).should.be.within(250, 500);
        await pause(2000);
        events
          .slice(1)
          .sort()
          .should.eql([`arrived ${other.tag.uid}`, `left ${rig.chip.tag.uid}`]);
      }),
    );

    it(
      'waits for a tag without holding up others, and serves the waiting in order',
      timed(family, async (rig) => {
        rig.simulator.remove();
        const served = [];
        const waiting = [4, 5, 6].map((block) =>
          rig.read(block, { wait: 5000 }).then(() => served.push(block)),
        );
        (await failureOf(rig.read(4))).code.should.equal('NO_TAG');
        (await failureOf(rig.read(4, { wait: 300 }))).code.should.equal('NO_TAG');
        served.should.eql([]);
        rig.simulator.place(rig.chip);
        await Promise.all(waiting);
        served.should.eql([4, 5, 6]);
      }),
    );

    it(
      'does not let a newer message overtake one that was waiting for the same tag',
      timed(family, async (rig) => {
        const filled = (byte) => Buffer.alloc(rig.chip.blockSize, byte);
        for (const delay of [400, 410, 420, 430, 440]) {
          rig.simulator.remove();
          const served = [];
          const write = (byte, target?) => rig.write(4, filled(byte), target).then(() => served.push(byte));
          const writes = [write(1, { wait: 5000 }), write(2, { wait: 5000 })];
          const stranger = failureOf(rig.read(4, { uid: '01020304', wait: 2000 }));
          await pause(delay);
          rig.simulator.place(rig.chip);
          await Promise.all([...writes, write(3), write(4)]);
          served.should.eql([1, 2, 3, 4]);
          rig.blockOf(4).should.eql(filled(4));
          (await stranger).code.should.equal('WRONG_TAG');
        }
      }),
    );

    if (family.tagType === 'mifare-classic-1k') {
      it(
        'reports a key change as done though the tag misses any one later step',
        timed(family, async (rig) => {
          const key = Buffer.alloc(6, 7);
          for (let step = 0; step < 5; step++) {
            let sinceWrite = -Infinity;
            rig.faults.decide = ({ name }) => {
              sinceWrite = name === family.write ? -1 : sinceWrite + 1;
              return sinceWrite === step ? { kind: 'missTag' } : undefined;
            };
            const block = 4 * (step + 1);
            await rig.use('change', (session) =>
              changeKey(session, { block, key, keyB: key, access: 'purse' }, true),
            );
            rig
              .blockOf(block + 3)
              .subarray(0, 6)
              .should.eql(key);
          }
        }),
      );

      it(
        'does not take one missed login for a wrong key',
        timed(family, async (rig) => {
          const keys = { keys: [Buffer.alloc(6, 0xff)], keyType: 'A' };
          await rig.read(4, { keys });
          rig.faults.once('missTag', { command: family.model === 'SL013' ? 'readBlock' : 'login' });
          (await rig.read(4, { keys })).should.eql(rig.blockOf(4));
        }),
      );
    }

    it(
      'does not poll while nobody watches or waits',
      timed(family, async (rig) => {
        await pause(4900);
        should(rig.requests).eql([]);
      }),
    );
  });
}
