// Random operations, each with what must be true of the tag's memory once it has its outcome.
import assert from 'node:assert/strict';
import { range } from '../../src/base/bytes';
import type { StrongLinkError } from '../../src/base/errors';
import { readBlocks } from '../../src/operations/read';
import { useValue } from '../../src/operations/value';
import type { TagSession } from '../../src/operations/with-tag';
import { writeBlocks } from '../../src/operations/write';
import type { SimulatedTag } from '../../src/simulator/simulated-reader';
import { decodeValueBlock } from '../../src/tags/classic';
import type { Random } from './random';

export const VALUE_BLOCK = 12;
/** Plain data on every tag with blocks of 16 bytes or fewer, but for the SRIX4K. */
const DATA_BLOCKS = { first: 4, count: 3 };

export type Outcome = { result: unknown } | { error: StrongLinkError };

export interface Trial {
  name: string;
  intent: 'read' | 'change';
  /** It can succeed though its last step found the card gone, or another in its place. */
  outlivesItsCard?: true;
  work: (session: TagSession) => Promise<unknown>;
  /** `before` is the memory as it was. */
  check(outcome: Outcome, before: Buffer, mayBeTorn: boolean): void;
}

export function valueOf(memory: Buffer): number {
  return memory.readInt32LE(VALUE_BLOCK * 16);
}

export function blockIn(
  { memory, blockSize }: Pick<SimulatedTag, 'memory' | 'blockSize'>,
  block: number,
): Buffer {
  return memory.subarray(block * blockSize, (block + 1) * blockSize);
}

function runOn({ tag }: SimulatedTag, random: Random): { block: number; count: number } {
  const offset = random.below(DATA_BLOCKS.count);
  const first = tag.type === 'srix4k' ? 16 : DATA_BLOCKS.first;
  return { block: first + offset, count: 1 + random.below(DATA_BLOCKS.count - offset) };
}

export function readTrial(chip: SimulatedTag, random: Random): Trial {
  const run = runOn(chip, random);
  return {
    name: `read ${run.block}+${run.count}`,
    intent: 'read',
    work: async (session) => (await readBlocks(session, run)).data,
    check(outcome, before) {
      assert.deepEqual(chip.memory, before, 'a read changed the tag');
      const held = before.subarray(run.block * chip.blockSize, (run.block + run.count) * chip.blockSize);
      if ('result' in outcome)
        assert.deepEqual(outcome.result, held, 'a read gave what the tag did not hold');
    },
  };
}

export function writeTrial(chip: SimulatedTag, random: Random): Trial {
  const { blockSize } = chip;
  const { block, count } = runOn(chip, random);
  const data = random.bytes(count * blockSize);
  return {
    name: `write ${block}+${count}`,
    intent: 'change',
    work: (session) => writeBlocks(session, { block, data }),
    check(outcome, before, mayBeTorn) {
      const written =
        'result' in outcome ? range(block, count) : ((outcome.error.cause.written ?? []) as number[]);
      const withBlocks = (blocks: number): Buffer => {
        const memory = Buffer.from(before);
        data.copy(memory, block * blockSize, 0, blocks * blockSize);
        return memory;
      };
      const mayHaveOneMore = 'error' in outcome && outcome.error.code === 'OUTCOME_UNKNOWN';
      assert.deepEqual(written, range(block, written.length));
      if (mayHaveOneMore && mayBeTorn)
        blockIn(chip, block + written.length).copy(data, written.length * blockSize);
      if (mayHaveOneMore && chip.memory.equals(withBlocks(written.length + 1))) return;
      assert.deepEqual(
        chip.memory,
        withBlocks(written.length),
        'the tag does not hold just the blocks reported as written',
      );
    },
  };
}

export function valueTrial(chip: SimulatedTag, random: Random): Trial {
  const operation = random.pick(['increment', 'decrement'] as const);
  const amount = 1 + random.below(100);
  return {
    name: `${operation} ${amount}`,
    intent: 'change',
    work: async (session) => (await useValue(session, { operation, block: VALUE_BLOCK, amount })).value,
    check(outcome, before, mayBeTorn) {
      if (decodeValueBlock(blockIn(chip, VALUE_BLOCK)) === undefined) {
        assert.ok(mayBeTorn, 'the value block was damaged without a tear');
        assert.equal('error' in outcome && outcome.error.code, 'OUTCOME_UNKNOWN');
        // A bare value block has no backup, so its owner must write it anew.
        return void before.copy(blockIn(chip, VALUE_BLOCK), 0, VALUE_BLOCK * 16);
      }
      const moved =
        operation === 'increment'
          ? valueOf(chip.memory) - valueOf(before)
          : valueOf(before) - valueOf(chip.memory);
      if ('result' in outcome) {
        assert.equal(moved, amount, 'a success did not move the value exactly once');
        assert.equal(outcome.result, valueOf(chip.memory));
      } else if (outcome.error.code === 'OUTCOME_UNKNOWN') {
        assert.ok(moved === 0 || moved === amount, 'an unknown outcome moved the value more than once');
        assert.equal(outcome.error.cause.before, valueOf(before));
      } else {
        assert.equal(moved, 0, 'a failure moved the value');
      }
    },
  };
}
