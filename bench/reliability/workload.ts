import assert from 'node:assert/strict';
import { messageOf, StrongLinkError } from '../../src/base/errors';
import { memoryPort } from '../../src/link/ports/memory-port';
import { watchTags } from '../../src/operations/watch';
import { withTag } from '../../src/operations/with-tag';
import type { Model } from '../../src/protocol/models';
import { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import { SimulatedReader, type SimulatedTag } from '../../src/simulator/simulated-reader';
import type { SimulatedTagType } from '../../src/simulator/tag-types';
import { encodeValueBlock } from '../../src/tags/classic';
import { familyOf } from '../../src/tags/tag';
import { Mischief } from './mischief';
import { PurseTrials } from './purse-trials';
import { Random } from './random';
import { VALUE_BLOCK, readTrial, valueTrial, writeTrial, type Outcome, type Trial } from './trials';
import { pause } from './virtual-time';

export interface Scenario {
  model: Model;
  tagType: SimulatedTagType;
  /** Whether the reader can keep a change from a tag that is swapped in between two exchanges. */
  sparesIntruder: boolean;
}

export const SCENARIOS: readonly Scenario[] = [
  { model: 'SL015B', tagType: 'icode-sli', sparesIntruder: false },
  { model: 'CM015M', tagType: 'tag-it', sparesIntruder: false },
  { model: 'SL013', tagType: 'mifare-classic-1k', sparesIntruder: false },
  { model: 'SL500L', tagType: 'mifare-classic-1k', sparesIntruder: true },
  { model: 'SL500A', tagType: 'ntag213', sparesIntruder: true },
  { model: 'SL500D', tagType: 'icode-sli', sparesIntruder: true },
  { model: 'SL500F', tagType: 'mifare-classic-4k', sparesIntruder: true },
  { model: 'SL500F', tagType: 'tag-it', sparesIntruder: true },
  { model: 'SL500F', tagType: 'srix4k', sparesIntruder: true },
  { model: 'SL500F', tagType: 'at88rf020', sparesIntruder: true },
  { model: 'SL025', tagType: 'mifare-classic-1k', sparesIntruder: true },
  { model: 'SL031', tagType: 'mifare-ultralight', sparesIntruder: false },
  { model: 'SL032', tagType: 'mifare-classic-4k', sparesIntruder: true },
];

const TIMEOUT = 500;
const LONGEST_OUTAGE = 60_000;

/** One reader under random operations and faults, with a watcher beside them. Run it in virtual time. */
export class Workload {
  readonly outcomes: Record<string, number> = {};
  readonly mischief: Mischief;
  readonly reader: Reader;
  private readonly simulator: SimulatedReader;
  private readonly random: Random;
  private readonly chip: SimulatedTag;
  private readonly intruder: SimulatedTag;
  private readonly trials = [readTrial, writeTrial];
  private readonly strangers: string[] = [];
  private recent: string[] = [];

  constructor(
    private readonly scenario: Scenario,
    seed: number,
    faultRate: number,
  ) {
    const { model, tagType } = scenario;
    this.random = new Random(`${seed}/${model}/${tagType}`);
    this.simulator = new SimulatedReader({
      model,
      wireTime: true,
      quirks: { shortFailureChecksum: seed % 2 === 0 },
    });
    this.chip = this.simulator.place({ tagType });
    this.intruder = this.simulator.place({ tagType, uid: `${this.chip.tag.uid.slice(0, -2)}5A` });
    if (familyOf(this.chip.tag.type) === 'classic') {
      for (const { memory } of [this.chip, this.intruder])
        encodeValueBlock(1000, VALUE_BLOCK).copy(memory, VALUE_BLOCK * 16);
      const purse = new PurseTrials(this.chip);
      this.trials.push(valueTrial, () => purse.next(this.random));
    }
    this.mischief = new Mischief(this.simulator, this.random, {
      rate: faultRate,
      timeout: TIMEOUT,
      intruder: this.intruder,
    });
    this.simulator.onRequest = ({ name }) => void this.recent.push(name ?? '?');
    this.reader = new Reader(
      model,
      parseSettings({ port: 'simulator', model, timeout: TIMEOUT }),
      memoryPort('simulator', this.simulator),
    );
  }

  /** Runs operations until the reader has made this many exchanges in all. */
  async runUpTo(exchanges: number): Promise<void> {
    const uids = [this.chip.tag.uid, this.intruder.tag.uid];
    const stopWatching = watchTags(
      this.reader,
      { hold: 250, repeat: 0 },
      ({ tag }) => uids.includes(tag.uid) || this.strangers.push(tag.uid),
    );
    try {
      while (this.reader.counters.exchanges < exchanges) await this.runOne();
    } finally {
      stopWatching();
    }
  }

  /** Throws if an outcome does not agree with the tags. */
  private async runOne(): Promise<void> {
    const { chip, intruder, random } = this;
    await this.recover();
    const trial = random.pick(this.trials)(chip, random);
    const before = Buffer.from(chip.memory);
    const intruderBefore = Buffer.from(intruder.memory);
    const outcome = await this.attempt(trial);
    const label = 'error' in outcome ? outcome.error.code : 'success';
    this.outcomes[label] = (this.outcomes[label] ?? 0) + 1;
    try {
      trial.check(outcome, before, this.mischief.hasTorn);
      assert.deepEqual(this.strangers, [], 'a tag that does not exist was reported');
      const isExcused =
        !this.scenario.sparesIntruder && (label === 'OUTCOME_UNKNOWN' || trial.outlivesItsCard);
      if (!isExcused) assert.deepEqual(intruder.memory, intruderBefore, 'the wrong tag was changed');
    } catch (error) {
      const detail = 'error' in outcome ? outcome.error.message : '';
      throw new Error(
        `${this.scenario.model}, ${chip.tag.type}: ${trial.name} ended in ${label} after ${this.recent.join(' ')}. ${detail}\n${messageOf(error)}`,
        { cause: error },
      );
    }
  }

  private attempt({ intent, work }: Trial): Promise<Outcome> {
    return withTag(this.reader, { uid: this.chip.tag.uid }, intent, work).then(
      ({ result }) => ({ result }),
      (error: unknown) => {
        if (error instanceof StrongLinkError) return { error };
        throw error;
      },
    );
  }

  /** The reader must come back by itself. The tag is put back for it. */
  private async recover(): Promise<void> {
    await pause(this.random.below(20));
    for (
      const deadline = performance.now() + LONGEST_OUTAGE;
      this.reader.state.phase !== 'ready';
      await pause(50)
    ) {
      assert.ok(performance.now() < deadline, 'the reader did not recover');
    }
    const { tags } = this.simulator;
    if (tags.length !== 1 || tags[0] !== this.chip) {
      this.simulator.remove();
      this.simulator.place(this.chip);
    }
    this.mischief.nextOperation();
    this.recent = [];
  }
}
