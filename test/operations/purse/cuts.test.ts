// Every way to cut a change short, from every state that such cuts can lead to, until no new state turns up.
import assert from 'node:assert/strict';
import { Random } from '../../../bench/reliability/random';
import { decodePurse } from '../../../src/formats/purse';
import {
  atTill,
  BALANCE,
  GARBAGE,
  KEY_A,
  KEY_B,
  LABEL,
  MODELS,
  protect,
  putPurse,
  tillOn,
  valuesOn,
  wipe,
  CHANGES,
} from './support';

/** Otherwise ids and keys take turns, and only the first try on a sound card is cut everywhere. */
const IS_EXHAUSTIVE = Boolean(process.env.STRONGLINK_EXHAUSTIVE);
const SAMPLED_SHARE = 0.08;
const CUTS = ['pullBefore', 'pullAfter', 'tear', 'dropReply'];
/** As balance and backup: whole, a backup that is torn, ahead and behind, and a torn balance. */
const PURSES = [[1000], [1000, GARBAGE], [1000, 1150], [1000, 850], [GARBAGE, 1000]];

function explorer(rig, request, wanted, keys) {
  const { chip, faults, simulator } = rig;
  const lastChangeable = request.operation === 'create' ? LABEL : LABEL - 1;
  const outside = (memory) => Buffer.from(memory).fill(0, BALANCE * 16, (lastChangeable + 1) * 16);
  const untouched = outside(chip.memory);
  const labelOn = (memory) =>
    decodePurse([GARBAGE, GARBAGE, memory.subarray(LABEL * 16, LABEL * 16 + 16)]).label;
  const fundsOn = (memory) =>
    labelOn(memory)?.isReady ? valuesOn({ memory }).find((value) => value !== undefined) : undefined;
  const states = new Map();
  let cuts = 0;

  /** States that differ only in their garbage, serial numbers and earlier failures are one. */
  function reach(entries, path) {
    const memory = Buffer.from(chip.memory);
    const { outcome, open } = entries.at(-1) ?? {};
    const isBlank = [0, 1, 2].map((at) => memory.readBigUInt64LE((BALANCE + at) * 16 + 8) === 0n);
    const shape = [valuesOn(chip), labelOn(memory)?.isReady, isBlank, outcome, open && Object.keys(open)];
    if (!states.has(JSON.stringify(shape))) states.set(JSON.stringify(shape), { memory, entries, path });
  }

  /** Gives the number of exchanges. Without a cut it must succeed, and each exchange is a point to crash at. */
  async function attempt(state, cut?) {
    const path = `${state.path}, ${cut ? `${cut.kind} at ${cut.at}` : 'no cut'}`;
    simulator.remove();
    chip.memory.set(state.memory);
    const { ask, journal, ledger } = tillOn(rig, state.entries);
    let exchanges = 0;
    simulator.onRequest = () => {
      if (cut) return;
      reach(journal.entries(), `${state.path}, crash at ${exchanges}`);
      reach(journal.entries({ onlySynced: true }), `${state.path}, power cut at ${exchanges}`);
    };
    faults.decide = () => (exchanges++ === cut?.at ? { kind: cut.kind } : undefined);
    const result = await ask(request, { keys, forgetsKeys: true }).catch((error) => error);
    await ledger.close();
    const [was, is] = [fundsOn(state.memory), fundsOn(chip.memory)];
    assert.deepEqual(outside(chip.memory), untouched, path);
    if (result instanceof Error) {
      assert.ok(cut && 'code' in result, `${path}: ${result.stack}`);
      assert.ok(
        is === was || (is === wanted && result.code === 'OUTCOME_UNKNOWN'),
        `${path}: ${result.message}`,
      );
      reach(journal.entries(), path);
    } else {
      const { balance, repeated, settled } = result;
      assert.deepEqual([is, balance, repeated, settled], [wanted, wanted, was === wanted, undefined], path);
      if (!cut) assert.deepEqual(valuesOn(chip), [wanted, wanted], path);
      assert.equal(ledger.history.all.filter(({ outcome }) => outcome === 'made').length, 1, path);
      assert.equal(ledger.history.openCount, 0, path);
      // The same id may come again whether or not the result got through.
      if (request.id) reach(journal.entries(), path);
    }
    return exchanges;
  }

  async function explore() {
    const random = new Random('cuts');
    const [first] = states.values();
    for (const state of states.values()) {
      const exchanges = await attempt(state);
      for (const kind of CUTS) {
        for (let at = 0; at < exchanges; at++) {
          if (!IS_EXHAUSTIVE && state !== first && !random.chance(SAMPLED_SHARE)) continue;
          await attempt(state, { kind, at });
          cuts++;
        }
      }
    }
    if (IS_EXHAUSTIVE) console.log(`      ${states.size} states, ${cuts} cuts`);
    states.size.should.be.above(4);
    for (const kind of CUTS) faults.fired[kind].should.be.above(IS_EXHAUSTIVE ? states.size * 4 : 4);
  }

  return { start: (name) => reach([], name), explore };
}

describe('a purse change that is cut at every exchange, and so is each retry', function () {
  this.timeout(120_000);
  for (const [m, model] of MODELS.entries()) {
    for (const [r, [plain, wanted]] of CHANGES.entries()) {
      const isDebit = plain.operation === 'debit';
      // An SL013 needs the key that writes for some repairs.
      const twoKeys = isDebit && model !== 'SL013' ? [KEY_A] : [KEY_A, KEY_B];
      const variants = IS_EXHAUSTIVE
        ? [undefined, 'A1'].flatMap((id) => [{ id }, { id, keys: twoKeys }])
        : [{ id: m === r ? 'A1' : undefined, keys: isDebit ? twoKeys : undefined }];
      for (const { id, keys } of variants) {
        const how = `${id ? 'an' : 'no'} id and ${keys ? 'the access purse' : 'factory keys'}`;
        it(
          `is made once: ${plain.operation} with ${how} on the ${model}`,
          atTill(model, async ({ rig, chip }) => {
            if (keys) protect(chip);
            const { start, explore } = explorer(rig, { ...plain, id }, wanted, keys);
            for (const [at, purse] of (plain.operation === 'create' ? [undefined] : PURSES).entries()) {
              if (purse) putPurse(chip, ...purse);
              else wipe(chip);
              start(`purse ${at}`);
            }
            await explore();
          }),
        );
      }
    }
  }
});
