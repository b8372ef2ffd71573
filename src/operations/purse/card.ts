// A purse's three blocks on the card. One is written at a time, and only while another holds the balance.
import { range } from '../../base/bytes';
import { badData, hasCode, StrongLinkError, unsupported } from '../../base/errors';
import {
  decodePurse,
  encodeLabel,
  fundsOf,
  needsRepair,
  PURSE_VERSION,
  type PurseContents,
  type Value,
} from '../../formats/purse';
import type { ClassicMemory } from '../../memory/classic-memory';
import { readBackOf } from '../../memory/settle';
import { decodeValueBlock, encodeValueBlock, firstBlockOf, MAX_VALUE } from '../../tags/classic';
import { locateBlocks } from '../blocks';
import { copyValue, stepValue } from '../value';
import { classicMemoryOf, type TagSession } from '../with-tag';

export class PurseCard {
  readonly block: number;
  private readonly memory: ClassicMemory;

  constructor(
    private readonly session: TagSession,
    readonly sector: number,
  ) {
    const memory = classicMemoryOf(session);
    if (!memory)
      throw unsupported(`A tag of type ${session.tag.type} cannot hold a purse. A Mifare Classic can.`);
    this.memory = memory;
    this.block = firstBlockOf(sector);
  }

  async read(): Promise<PurseContents> {
    await locateBlocks(this.session, { block: this.block, count: 3 }, 'read');
    const blocks: Buffer[] = [];
    for (const block of range(this.block, 3)) blocks.push(await this.memory.read(block));
    // The blocks may have come from another card, and must not be judged or used if so.
    await this.session.card.confirm?.();
    return decodePurse(blocks);
  }

  /** Throws unless there is a purse that can be used. */
  fundsIn(contents: PurseContents): Value {
    const funds = fundsOf(contents);
    if (funds) return funds;
    const { sector } = this;
    const { label } = contents;
    if (label && label.version > PURSE_VERSION)
      throw unsupported(
        `The purse in sector ${sector} has version ${label.version}, from a later release. Update this package.`,
      );
    const fault = label?.isReady
      ? 'has lost both its balance and its backup. Look the balance up in the journal, and use create with confirm'
      : `holds ${label ? 'an unfinished' : 'no'} purse. Make one with the operation create`;
    throw badData(`Sector ${sector} ${fault}.`, { sector });
  }

  /** The first balance and its backup. */
  newValues(amount: number): [Buffer, Buffer] {
    return [encodeValueBlock(amount, this.block), encodeValueBlock(amount, this.block)];
  }

  /** The first label claims the sector, and the second is the commit. */
  async create(amount: number, serial: string): Promise<void> {
    const { memory, block } = this;
    await memory.write(block + 2, encodeLabel(serial, false));
    for (const [at, data] of this.newValues(amount).entries()) await memory.write(block + at, data);
    await memory.write(block + 2, encodeLabel(serial, true));
  }

  /** Whatever becomes of it, the purse holds what it held. */
  async repair(contents: PurseContents): Promise<void> {
    if (!needsRepair(contents)) return;
    const { block, sector } = this;
    const funds = this.fundsIn(contents);
    try {
      if (contents.balance) await this.copy(funds, block, block + 1, contents.backup);
      else await this.copy(funds, block + 1, block);
    } catch (error) {
      if (!hasCode(error, 'OUTCOME_UNKNOWN', 'WRITE_FAILED')) throw error;
      const cure =
        error.code === 'OUTCOME_UNKNOWN'
          ? 'The repair was cut short. Tap again, and hold the card still.'
          : `${this.memory.classic.copyValue ? '' : 'This reader cannot copy a block, so it needs the key that writes. '}${error.message}`;
      const message = `The purse in sector ${sector} must be repaired first, and its balance is unchanged. ${cure}`;
      throw new StrongLinkError('WRITE_FAILED', message, { ...error.cause, sector, repair: true });
    }
  }

  async debit(before: Value, amount: number): Promise<void> {
    await stepValue(this.memory, 'decrement', this.block, amount, before.value);
  }

  /** Only a write can move the mark. Every key that may increment may also write. */
  credit(before: Value, after: Value): Promise<void> {
    const { memory, block } = this;
    const data = encodeValueBlock(after.value, after.mark);
    const amount = after.value - before.value;
    return memory.change(block, 'write', {
      what: `The credit of ${amount}, from ${before.value},`,
      details: { block, before: before.value, amount },
      isCumulative: true,
      send: () => memory.classic.write(block, data).then(readBackOf(data)),
      async isApplied() {
        const held = decodeValueBlock(await memory.read(block));
        return held === after.value || (held === before.value ? false : undefined);
      },
    });
  }

  backUp(before: Value, after: Value): Promise<void> {
    const { memory, block } = this;
    // Whether a real card's own copy carries the mark along is not known.
    if (after.value > before.value) return memory.write(block + 1, encodeValueBlock(after.value, after.mark));
    return this.copy(after, block, block + 1, before);
  }

  /** With the right to debit alone, where the reader allows that. `held` is what the block `to` has now. */
  private async copy({ value, mark }: Value, from: number, to: number, held?: Value): Promise<void> {
    const { memory } = this;
    const excess = held ? held.value - value : 0;
    try {
      if (memory.classic.copyValue) return await copyValue(memory, from, to, value);
      if (held && excess > 0 && excess <= MAX_VALUE)
        return void (await stepValue(memory, 'decrement', to, excess, held.value));
    } catch (error) {
      // A reader or card may refuse to copy into a damaged block.
      if (!hasCode(error, 'WRITE_FAILED')) throw error;
    }
    await memory.write(to, encodeValueBlock(value, mark));
  }
}

/** Writes nothing, to card or journal. Throws BAD_DATA if the sector holds no purse. */
export async function readPurse(
  session: TagSession,
  sector: number,
): Promise<{ uid: string; sector: number; balance: number; needsRepair: boolean }> {
  const card = new PurseCard(session, sector);
  const contents = await card.read();
  const balance = card.fundsIn(contents).value;
  return { uid: session.tag.uid, sector, balance, needsRepair: needsRepair(contents) };
}
