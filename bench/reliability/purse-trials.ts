// A till that tries each request until it succeeds. By then the purse must have moved exactly once.
import assert from 'node:assert/strict';
import { range } from '../../src/base/bytes';
import { decodePurse, encodeLabel, fundsOf } from '../../src/formats/purse';
import { Ledger } from '../../src/operations/purse/ledger';
import type { ChangeRequest } from '../../src/operations/purse/plans';
import { usePurse, type PurseRequest, type PurseResult } from '../../src/operations/purse/purse';
import type { SimulatedTag } from '../../src/simulator/simulated-reader';
import { encodeValueBlock } from '../../src/tags/classic';
import { MemoryJournal } from './memory-journal';
import type { Random } from './random';
import { blockIn, type Outcome, type Trial } from './trials';

const SECTOR = 2;
const BLOCK = 8;
/** Few, so that the journal is compacted often. */
const KEPT = 20;

export class PurseTrials {
  private readonly journal = new MemoryJournal();
  private ledger = this.openLedger();
  /** As of the last success. */
  private balance = 1_000_000;
  private unfinished: ChangeRequest | undefined;
  private lastId = 0;

  constructor(private readonly chip: SimulatedTag) {
    const value = encodeValueBlock(this.balance, BLOCK);
    chip.memory.set(Buffer.concat([value, value, encodeLabel('00000001', true)]), BLOCK * 16);
  }

  next(random: Random): Trial {
    // A restart of Node-RED.
    if (random.chance(0.05)) this.ledger = this.openLedger();
    const request: PurseRequest = random.chance(0.2)
      ? { operation: 'balance', sector: SECTOR }
      : (this.unfinished ??= {
          operation: random.pick(['credit', 'debit'] as const),
          sector: SECTOR,
          amount: 1 + random.below(3),
          id: random.chance(0.5) ? String(++this.lastId) : undefined,
        });
    return {
      name: `purse ${JSON.stringify(request)}`,
      intent: request.operation === 'balance' ? 'read' : 'change',
      outlivesItsCard: true,
      work: (session) => usePurse(session, { ledger: this.ledger, reader: 'till' }, request),
      check: (outcome, before) => this.check(request, outcome, before),
    };
  }

  private openLedger(): Ledger {
    return new Ledger(this.journal, this.journal.entries(), { warn: assert.fail, kept: KEPT });
  }

  private check(request: PurseRequest, outcome: Outcome, before: Buffer): void {
    const { chip, unfinished } = this;
    const fundsIn = (memory: Buffer): number | undefined =>
      fundsOf(decodePurse(range(BLOCK, 3).map((block) => blockIn({ memory, blockSize: 16 }, block))))?.value;
    const [was, is] = [fundsIn(before), fundsIn(chip.memory)];
    const wanted = this.balance + (unfinished?.amount ?? 0) * (unfinished?.operation === 'debit' ? -1 : 1);
    const outside = (memory: Buffer): Buffer => Buffer.from(memory).fill(0, BLOCK * 16, (BLOCK + 2) * 16);
    assert.deepEqual(outside(chip.memory), outside(before), 'more than the balance and backup has changed');
    if ('error' in outcome) {
      const mayHaveMoved = outcome.error.code === 'OUTCOME_UNKNOWN';
      return assert.ok(is === was || (mayHaveMoved && is === wanted), 'a failure moved the purse');
    }
    const { balance, repeated, settled } = outcome.result as PurseResult;
    assert.equal(balance, is, 'the result is not what the card holds');
    if (request.operation === 'balance') {
      assert.deepEqual(chip.memory, before, 'a balance changed the card');
      return assert.equal(settled?.outcome ?? 'not-made', is === this.balance ? 'not-made' : 'made');
    }
    assert.equal(is, wanted, 'the tries together did not move the purse exactly once');
    assert.deepEqual([repeated, settled], [was === wanted, undefined]);
    this.balance = wanted;
    this.unfinished = undefined;
  }
}
