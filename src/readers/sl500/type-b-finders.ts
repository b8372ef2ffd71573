import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from '../../base/bytes';
import type { Channel } from '../../link/channel';
import { dataOf, failed, failureOf } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import type { Sl500Mode } from '../../protocol/commands/sl500-system';
import { SMALL_CHIPS } from '../../tags/small-chips';
import type { Tag } from '../../tags/tag';
import type { Card, CardAccess } from '../card';
import type { Finder, FinderTools } from './finder';
import { reselector } from './reselect';

const ATQB_START = 0x50;
const AT020_COUNTER_PAGE = 2;

/** For a card of either kind. */
export async function deselectTypeB(channel: Channel): Promise<void> {
  await channel.ask(commands.deselect, {});
  await channel.ask(commands.at020Deselect, {});
}

/** An AT88RF020 has a mode of its own, but it and other type B cards may each answer in the other's. */
class TypeBCards {
  private resting: Tag | undefined;
  private mayBeAwake = true;

  constructor(private readonly tools: FinderTools) {}

  async find(mode: Sl500Mode): Promise<Card[]> {
    const atqb = await this.wake();
    const homeOf = ({ type }: Tag): Sl500Mode => (type === 'at88rf020' ? type : 'iso14443b');
    // Silence in the other mode does not mean that the card has left.
    if (!atqb && this.resting && homeOf(this.resting) === mode) this.resting = undefined;
    if (!atqb) return [];
    const tag = pupiOf(atqb) === this.resting?.uid ? this.resting : await this.identify(atqb, mode);
    this.resting = tag;
    if (!tag || homeOf(tag) !== mode) return [];
    const reselect = reselector(this.tools.radio, mode, tag.uid, async () => pupiOf(await this.wake()));
    return [{ tag, reselect, ...this.accessTo(tag) }];
  }

  private async wake(): Promise<Buffer | undefined> {
    const { channel } = this.tools;
    const deselect = this.resting?.type === 'at88rf020' ? commands.at020Deselect : commands.deselect;
    if (this.resting) await channel.ask(deselect, {});
    let answer = await channel.ask(commands.requestB, { cards: 'all' });
    if (failed(answer) && (this.mayBeAwake || answer.afterLoss)) {
      await deselectTypeB(channel);
      answer = await channel.ask(commands.requestB, { cards: 'all' });
    }
    this.mayBeAwake = !failed(answer);
    return failed(answer) ? undefined : answer.atqb;
  }

  /** Only an AT88RF020 reads its page 0. Leaves the card awake in `mode`, if that is where it belongs. */
  private async identify(atqb: Buffer, mode: Sl500Mode): Promise<Tag | undefined> {
    const { channel } = this.tools;
    const tag: Tag = { uid: pupiOf(atqb), technology: 'iso14443b', type: 'unknown', atqb: toHex(atqb) };
    const isAwake = mode === 'at88rf020' || (await this.wakeIn('at88rf020')) === tag.uid;
    const readsPage = async (): Promise<boolean> =>
      !failed(await channel.ask(commands.at020Read, { page: 0 }));
    const isAt020 = isAwake && ((await readsPage()) || (await readsPage()));
    if (isAt020) return { ...tag, type: 'at88rf020' };
    this.mayBeAwake = true;
    return (await this.wakeIn(mode)) === tag.uid ? tag : undefined;
  }

  private async wakeIn(mode: Sl500Mode): Promise<string | undefined> {
    return pupiOf(await this.tools.radio.seek(mode, () => this.wake(), sleep));
  }

  private accessTo({ type }: Tag): CardAccess {
    const { channel } = this.tools;
    if (type !== 'at88rf020') {
      // Waking a type B card also starts its session.
      return {
        apdu: {
          open: () => Promise.resolve(undefined),
          exchange: (data) => channel.ask(commands.apdu, { data }).then(dataOf),
        },
      };
    }
    return {
      simple: {
        chip: SMALL_CHIPS.at88rf020,
        login: (key) => channel.ask(commands.at020Login, { key }).then(failureOf),
        read: (page) => channel.ask(commands.at020Read, { page }).then(dataOf),
        write: (page, data) =>
          page === AT020_COUNTER_PAGE
            ? channel.ask(commands.at020Count, { data: data.subarray(0, 6) }).then(failureOf)
            : channel.ask(commands.at020Write, { page, data }).then(failureOf),
        writeLockBits: (page) => channel.ask(commands.at020Lock, { data: page.subarray(4) }).then(failureOf),
      },
    };
  }
}

function pupiOf(atqb: Buffer): string;
function pupiOf(atqb: Buffer | undefined): string | undefined;
function pupiOf(atqb: Buffer | undefined): string | undefined {
  return atqb && toHex(atqb[0] === ATQB_START ? atqb.subarray(1, 5) : atqb.subarray(0, 4));
}

export function typeBFinders(tools: FinderTools): Finder[] {
  const cards = new TypeBCards(tools);
  return (['iso14443b', 'at88rf020'] as const).map((mode) => ({ mode, find: () => cards.find(mode) }));
}
