// Tells apart the cards with a 7-byte UID and ATQA 0044, for which the SL500's selection gives no SAK.
import { RecentMap } from '../../base/recent-map';
import { failed } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import { ATQA_ULTRALIGHT_OR_CLASSIC, isUidIncomplete, iso14443aTypeOf } from '../../tags/iso14443a';
import type { TagType } from '../../tags/tag';
import {
  CC_PAGE,
  chipWithVersion,
  PAGE_SIZE,
  TYPE2_CHIPS,
  TYPE2_TABLE,
  type Type2Chip,
} from '../../tags/type2';
import { isChip } from '../../tags/type2-search';
import type { FinderTools } from './finder';

const GET_VERSION = Buffer.of(0x60);
const VERSION_LENGTH = 8;
const TYPE2_SAK = 0x00;
const ANY_TYPE2: Identity = { type: 'mifare-ultralight' };
const ULTRALIGHT_C = TYPE2_CHIPS['mifare-ultralight-c'];
/** Chips with a type of their own that only their size and contents give away. */
const SILENT_CHIPS = TYPE2_TABLE.filter(
  ({ version, desConfig, type }) => !version && !desConfig && type !== ANY_TYPE2.type,
);

export interface Identity {
  type: TagType;
  /** The row of a Type 2 tag that has shown which it is. */
  chip?: Type2Chip;
  /** It has answered GET_VERSION, by pass-through. */
  gaveVersion?: boolean;
  /** Nothing tells this Classic from a Type 2 tag that is protected from page 0 on. */
  mayBeType2?: boolean;
}

/** A refusal puts a card to sleep. Each of these is false if it has left meanwhile. */
export interface Revival {
  wake(): Promise<boolean>;
  selectWoken(): Promise<boolean>;
  select(): Promise<boolean>;
}

export class TypeAIdentifier {
  private readonly type2Uids = new RecentMap<string, true>(256);

  constructor(private readonly tools: FinderTools) {}

  /** Takes a selected card, and leaves it selected. Undefined if it left meanwhile. */
  async identify(uid: string, revival: Revival): Promise<Identity | undefined> {
    const { channel, capabilities } = this.tools;
    if (capabilities.passThrough) {
      const version = await channel.ask(commands.transceive, { data: GET_VERSION });
      if (!failed(version) && version.data.length === VERSION_LENGTH) {
        const chip = chipWithVersion(version.data);
        return { type: (chip ?? ANY_TYPE2).type, chip, gaveVersion: true };
      }
      if (!(await revival.select())) return undefined;
    }
    // Only a Type 2 tag reads without a login. One refusal could be a glitch.
    let head = await channel.ask(commands.readBlock, { block: 0 });
    if (failed(head)) {
      if (!(await revival.select())) return undefined;
      head = await channel.ask(commands.readBlock, { block: 0 });
    }
    if (failed(head)) return this.identifyShut(uid, revival);
    this.type2Uids.set(uid, true);
    return this.identifyType2(head.data, revival);
  }

  /** Firmware whose anticollision gives the whole UID also gives the SAK. Without it, a Classic is far likelier. */
  private async identifyShut(uid: string, revival: Revival): Promise<Identity | undefined> {
    const { channel } = this.tools;
    if (!(await revival.wake())) return undefined;
    const card = await channel.ask(commands.anticoll, {});
    const answer = !failed(card) && card.uid === uid ? await channel.ask(commands.select, card) : undefined;
    if (answer && !failed(answer) && !isUidIncomplete(answer.sak)) {
      const { sak } = answer;
      return { type: sak === TYPE2_SAK ? ANY_TYPE2.type : iso14443aTypeOf(ATQA_ULTRALIGHT_OR_CLASSIC, sak) };
    }
    if (!(await revival.selectWoken()) && !(await revival.select())) return undefined;
    return this.type2Uids.has(uid) ? ANY_TYPE2 : { type: 'mifare-classic-1k', mayBeType2: true };
  }

  private async identifyType2(head: Buffer, revival: Revival): Promise<Identity | undefined> {
    const { channel } = this.tools;
    // An NTAG reads where an Ultralight C hides its key. That saves the challenge, and the selection after it.
    const declaredSize = head[CC_PAGE * PAGE_SIZE + 2];
    if (declaredSize >= ULTRALIGHT_C.ccSize) {
      const beyond = await channel.ask(commands.readBlock, { block: ULTRALIGHT_C.readableEnd });
      if (failed(beyond) && !(await revival.select())) return undefined;
      // Some copies of the Ultralight C show their key, but that does not wrap round to page 0.
      const wraps = !failed(beyond) && beyond.data.includes(head.subarray(0, PAGE_SIZE));
      if (wraps || (!failed(beyond) && declaredSize > ULTRALIGHT_C.ccSize)) return ANY_TYPE2;
    }
    const challenge = await channel.ask(commands.ultralightCChallenge, {});
    if (!(await revival.select())) return undefined;
    if (!failed(challenge)) return { type: ULTRALIGHT_C.type, chip: ULTRALIGHT_C };
    // Where the version cannot be asked for, a protected chip of any kind could pass for one of these.
    const candidates = SILENT_CHIPS.filter(({ ccSize }) => declaredSize === ccSize || declaredSize === 0);
    return this.identifyAmong(this.tools.capabilities.passThrough ? candidates : [], revival);
  }

  private async identifyAmong(chips: Type2Chip[], revival: Revival): Promise<Identity | undefined> {
    let isThere = true;
    const read = async (page: number): Promise<Buffer | undefined> => {
      if (!isThere) return undefined;
      const answer = await this.tools.channel.ask(commands.readBlock, { block: page });
      if (failed(answer)) isThere = await revival.select();
      return failed(answer) ? undefined : answer.data.subarray(0, PAGE_SIZE);
    };
    let chip: Type2Chip | undefined;
    for (const candidate of chips) chip ??= (await isChip(candidate, read)) ? candidate : undefined;
    return isThere ? { type: (chip ?? ANY_TYPE2).type, chip } : undefined;
  }
}
