import { reversed, toHex } from '../../base/bytes';
import { dataOf, failed, failureOf } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import { SMALL_CHIPS, stChipOf, type SmallChip } from '../../tags/small-chips';
import { describeChip, describeTag, type Tag } from '../../tags/tag';
import type { Card, Done, SimpleAccess } from '../card';
import type { Finder, FinderTools } from './finder';
import { reselector } from './reselect';

const SR176_UID_BLOCKS = 4;
/** The reader's lock command writes only the last byte of the system block. */
const FIRST_BIT_OF_LOCK_REGISTER = 24;

/** The SR176, and the SRI and SRIX chips, which all take the commands of the SRIX4K. */
export class StFinder implements Finder {
  readonly mode = 'st';
  private mayBeSelected = true;

  constructor(private readonly tools: FinderTools) {}

  async find(): Promise<Card[]> {
    const tag = await this.select();
    if (!tag) return [];
    const reselect = reselector(this.tools.radio, this.mode, tag.uid, async () => (await this.select())?.uid);
    const chip = tag.type === SMALL_CHIPS.sr176.type ? SMALL_CHIPS.sr176 : stChipOf(tag.uid);
    return [{ tag, reselect, simple: chip && this.accessTo(chip) }];
  }

  /** A tag that is selected already may ignore being selected again, and still give its UID. */
  private async select(): Promise<Tag | undefined> {
    const answer = await this.tools.channel.ask(commands.stSelect, {});
    if (failed(answer) && !answer.afterLoss && !this.mayBeSelected) return undefined;
    const tag = (await this.readSrixUid()) ?? (await this.readSr176Uid());
    this.mayBeSelected = tag !== undefined || !failed(answer);
    return tag;
  }

  private async readSrixUid(): Promise<Tag | undefined> {
    const answer = await this.tools.channel.ask(commands.srix4kGetUid, {});
    if (failed(answer)) return undefined;
    const chip = stChipOf(answer.uid);
    return chip ? describeChip(answer.uid, chip) : describeTag(answer.uid, 'iso14443b', 'unknown');
  }

  private async readSr176Uid(): Promise<Tag | undefined> {
    const blocks: Buffer[] = [];
    while (blocks.length < SR176_UID_BLOCKS) {
      const answer = await this.tools.channel.ask(commands.sr176Read, { block: blocks.length });
      if (failed(answer)) return undefined;
      blocks.push(answer.data);
    }
    return describeChip(toHex(reversed(Buffer.concat(blocks))), SMALL_CHIPS.sr176);
  }

  private accessTo(chip: SmallChip): SimpleAccess {
    const { channel } = this.tools;
    const { systemBlock } = chip;
    if (systemBlock === undefined) {
      return {
        chip,
        read: (block) => channel.ask(commands.sr176Read, { block }).then(dataOf),
        write: (block, data) => channel.ask(commands.sr176Write, { block, data }).then(failureOf),
        writeLockBits: (block) => channel.ask(commands.sr176Lock, { bits: block[1] }).then(failureOf),
      };
    }
    const write = (block: number, data: Buffer): Done =>
      channel.ask(commands.srix4kWrite, { block, data }).then(failureOf);
    return {
      chip,
      read: (block) => channel.ask(commands.srix4kRead, { block }).then(dataOf),
      write,
      writeLockBits: (block) =>
        chip.lockBits.every(({ bit }) => bit >= FIRST_BIT_OF_LOCK_REGISTER)
          ? channel.ask(commands.srix4kLock, { bits: block[3] }).then(failureOf)
          : write(systemBlock, block),
    };
  }
}
