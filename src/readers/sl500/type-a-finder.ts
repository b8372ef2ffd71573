import { toHex } from '../../base/bytes';
import { failed } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import {
  ATQA_ULTRALIGHT_OR_CLASSIC,
  hasLongUid,
  iso14443aTypeOf,
  isShc1102,
  isUidIncomplete,
} from '../../tags/iso14443a';
import { describeChip, describeTag, type Tag } from '../../tags/tag';
import type { Card } from '../card';
import type { Finder, FinderTools, Search } from './finder';
import { reselector } from './reselect';
import { typeAAccess } from './type-a-access';
import { TypeAIdentifier, type Identity } from './type-a-identify';

interface Selected {
  uid: string;
  atqa: number;
  sak?: number;
}

export class TypeAFinder implements Finder {
  readonly mode = 'iso14443a';
  /** A card that is awake ignores one request. One in an APDU session ignores them all. */
  cardState: 'absent' | 'unknown' | 'awake' | 'inSession' = 'unknown';
  private readonly identifier: TypeAIdentifier;
  private resting: { tag: Tag; identity: Identity } | undefined;
  /** The count of exchanges at which a new card was left selected, until the event loop moves on. */
  private arrivedAt: number | undefined;

  constructor(private readonly tools: FinderTools) {
    this.identifier = new TypeAIdentifier(tools);
  }

  async find({ purpose, uid }: Search): Promise<Card[]> {
    const { counters } = this.tools.channel.line.record;
    // What is read on arrival needs no second selection.
    const hasJustArrived = uid === this.resting?.tag.uid && this.arrivedAt === counters.exchanges;
    const isThere = (purpose === 'use' && hasJustArrived) || (await this.renew(purpose === 'look'));
    if (!isThere || !this.resting) return [];
    const { tag, identity } = this.resting;
    const reselect = reselector(this.tools.radio, this.mode, tag.uid, async () => (await this.select())?.uid);
    const onSession = (): unknown => (this.cardState = 'inSession');
    return [{ tag, reselect, ...typeAAccess(this.tools, tag, identity, onSession) }];
  }

  async endSession(): Promise<void> {
    if (this.cardState !== 'inSession') return;
    this.cardState = 'unknown';
    if (failed(await this.tools.channel.ask(commands.deselect, {}))) await this.tools.radio.cycleField();
  }

  /** Whether a card is there. One that may be still powering up is not forgotten, to save identifying it again. */
  private async renew(isLook: boolean): Promise<boolean> {
    const isEarly = this.tools.radio.settlesIn > 0;
    const card = await this.select(isLook);
    if (!card && isEarly) return false;
    if (card && card.uid === this.resting?.tag.uid && card.atqa === this.resting.tag.atqa) return true;
    this.resting = card && (await this.identify(card));
    if (this.resting && isLook) {
      this.arrivedAt = this.tools.channel.line.record.counters.exchanges;
      setImmediate(() => (this.arrivedAt = undefined));
    }
    return this.resting !== undefined;
  }

  private async wake(): Promise<number | undefined> {
    const { channel } = this.tools;
    await this.endSession();
    const before = this.cardState;
    this.cardState = 'unknown';
    if (before === 'awake') await channel.ask(commands.halt, {});
    let answer = await channel.ask(commands.request, { cards: 'all' });
    if (failed(answer) && (before !== 'absent' || answer.afterLoss)) {
      answer = await channel.ask(commands.request, { cards: 'all' });
    }
    this.cardState = failed(answer) ? 'absent' : 'awake';
    return failed(answer) ? undefined : answer.atqa;
  }

  /** A step that had to be repeated finds the card in another state, so the sequence starts over. */
  private async select(uidIsEnough = false): Promise<Selected | undefined> {
    const { counters } = this.tools.channel.line.record;
    for (let attempt = 1; ; attempt++) {
      const { timeouts } = counters;
      const atqa = await this.wake();
      const card = atqa === undefined ? undefined : await this.selectWoken(atqa, uidIsEnough);
      if (card || atqa === undefined || counters.timeouts === timeouts || attempt === 3) return card;
    }
  }

  private async selectWoken(atqa: number, uidIsEnough: boolean): Promise<Selected | undefined> {
    const { channel } = this.tools;
    if (hasLongUid(atqa)) return this.selectLong(atqa);
    const card = await channel.ask(commands.anticoll, {});
    if (failed(card)) return isShc1102(atqa) ? this.selectShc1102(atqa) : undefined;
    if (uidIsEnough && card.uid === this.resting?.tag.uid) return { ...card, atqa };
    const selected = await channel.ask(commands.select, card);
    if (failed(selected)) return undefined;
    if (!isUidIncomplete(selected.sak) || card.uid.length > 8) return { ...card, atqa, ...selected };
    return (await this.wake()) === undefined ? undefined : this.selectLong(atqa);
  }

  private async selectLong(atqa: number): Promise<Selected | undefined> {
    const card = await this.tools.channel.ask(commands.ultralightSelect, {});
    return failed(card) ? undefined : { ...card, atqa };
  }

  /** An SHC1102 may have no anticollision. Its first two blocks then stand for its UID. */
  private async selectShc1102(atqa: number): Promise<Selected | undefined> {
    if (!this.tools.capabilities.families.includes('shc1102') || (await this.wake()) === undefined)
      return undefined;
    const first = await this.tools.channel.ask(commands.shc1102Read, { block: 0 });
    const second = await this.tools.channel.ask(commands.shc1102Read, { block: 1 });
    return failed(first) || failed(second)
      ? undefined
      : { uid: toHex(first.data) + toHex(second.data), atqa };
  }

  private async identify(card: Selected): Promise<{ tag: Tag; identity: Identity } | undefined> {
    const { uid, atqa, sak } = card;
    const identity: Identity | undefined =
      atqa === ATQA_ULTRALIGHT_OR_CLASSIC && sak === undefined
        ? await this.identifier.identify(uid, {
            wake: async () => (await this.wake()) !== undefined,
            selectWoken: async () => (await this.selectLong(atqa))?.uid === uid,
            select: async () => (await this.select())?.uid === uid,
          })
        : { type: iso14443aTypeOf(atqa, sak) };
    if (!identity) return undefined;
    const named = identity.chip
      ? describeChip(uid, identity.chip)
      : describeTag(uid, 'iso14443a', identity.type);
    return { tag: { ...named, ...card }, identity };
  }
}
