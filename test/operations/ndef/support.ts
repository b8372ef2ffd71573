import { formatNdef, writeNdef } from '../../../src/operations/ndef/ndef';
import { parseRecords } from '../../../src/formats/ndef/records';
import { MODELS } from '../../../src/protocol/models';
import { CAPABILITIES } from '../../../src/readers/capabilities';
import { tagTypesOf } from '../../../src/simulator/tag-store';
import { familyOf } from '../../../src/tags/tag';
import { hex, hexOf } from '../../formats/support';
import { failureOf, rig } from '../../support/rig';

/** Each of these shares its driver with a model that can do more. STRONGLINK_EXHAUSTIVE takes them in too. */
const LESSER_MODELS = process.env.STRONGLINK_EXHAUSTIVE
  ? []
  : ['CM015M', 'SL500A', 'SL500D', 'SL025', 'SL031'];

/** The models, each with every tag of these families that it can use. */
export function pairsOf(...families) {
  return MODELS.filter((model) => !LESSER_MODELS.includes(model)).flatMap((model) =>
    tagTypesOf(model)
      .filter((type) => type !== 'iso14443b' && families.includes(familyOf(type)))
      .filter((type) => CAPABILITIES[model].families.includes(familyOf(type)))
      // These two report a Mini as "other".
      .filter((type) => type !== 'mifare-classic-mini' || !['SL025', 'SL031'].includes(model))
      .map((type) => [model, type]),
  );
}

export const writing = (records) => (session) => writeNdef(session, parseRecords(records, 'records'));
export const formatting = (confirm) => (session) => formatNdef(session, confirm);
export const withKeys = (...keys) => ({ keys: { keys: keys.map(hex) } });

/** A rig with a tag on it, whose memory `put` and `got` reach behind the reader's back. */
export async function bench(model, tagType, { uid, ...options } = {}) {
  // A known rate spares the search for it.
  const settings = { timeout: 500, baud: 115200, ...options.settings };
  const setup = await rig(model, { ...options, baud: 115200, settings });
  const tag = setup.simulator.place({ tagType, uid });
  return {
    ...setup,
    tag,
    put: (block, bytes, offset = 0) => hex(bytes).copy(tag.memory, block * tag.blockSize + offset),
    got: (block, length = tag.blockSize) =>
      hexOf(tag.memory.subarray(block * tag.blockSize).subarray(0, length)),
    /** Checks that a change fails, and that the tag is as it was. */
    async refused(work, code, message, target = {}) {
      const before = hexOf(tag.memory);
      const error = await failureOf(setup.changing(work, target));
      error.should.match({ code, message });
      hexOf(tag.memory).should.equal(before);
      return error;
    },
  };
}

export async function formatted(model, tagType, options = {}) {
  const setup = await bench(model, tagType, options);
  await setup.changing(formatting(true));
  return setup;
}

/** Runs `work` from the same memory again and again, and pulls the tag one request later each time. */
export async function pullAtEveryStep({ simulator, tag, changing }, work, check) {
  const start = Buffer.from(tag.memory);
  for (let skip = 0; ; skip++) {
    start.copy(tag.memory);
    simulator.faults.once('pullAfter', { skip });
    const error = await changing(work).then(
      () => undefined,
      (failure) => failure,
    );
    simulator.faults.clear();
    const wasPulled = simulator.tags.length === 0;
    simulator.place(tag);
    if (error) error.code.should.be.oneOf('NO_TAG', 'OUTCOME_UNKNOWN');
    await check(error);
    if (!wasPulled) return skip;
  }
}
