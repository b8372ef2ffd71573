import { failed } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import { ADDRESSED } from '../../protocol/commands/sl500-iso15693';
import type { InventoryEntry } from '../../protocol/fields';
import type { SystemInfo } from '../../protocol/system-info';
import { describeVicinityTag, vicinityChipOf } from '../../tags/vicinity';
import type { Card } from '../card';
import type { Finder, FinderTools, Search } from './finder';
import { reselector } from './reselect';
import { srf55vAccess, vicinityAccess } from './vicinity-access';
import { TAGS_IN_A_PASS, VicinityInventory } from './vicinity-inventory';
import { reachOf } from './vicinity-reach';

/** Digging for hidden tags, and asking for Infineon's, costs exchanges that most looks can spare. */
const LOOKS_PER_DEEP_LOOK = 4;

function isInfineon(uid: string): boolean {
  return uid.slice(2, 4) === '05';
}

export class VicinityFinder implements Finder {
  readonly mode = 'iso15693';
  private readonly inventory: VicinityInventory;
  /** The tags of the last look. */
  private resting = new Map<string, SystemInfo>();
  private looks = 0;
  private lastWasInfineon = false;

  constructor(private readonly tools: FinderTools) {
    this.inventory = new VicinityInventory(tools);
  }

  async find({ purpose, uid, isSeldom = false }: Search): Promise<Card[]> {
    if (purpose === 'look' || purpose === 'survey')
      return (await this.look(purpose === 'survey', isSeldom)).map((info) => this.cardOf(info));
    const addressed = uid?.length === 16 ? await this.askInfo(uid) : undefined;
    if (addressed) return [await this.usableCardOf(addressed)];
    const cards: Card[] = [];
    for (const entry of await this.list(
      purpose === 'all' || uid !== undefined,
      purpose === 'all' && uid === undefined,
    )) {
      cards.push(await this.usableCardOf((await this.askInfo(entry.uid)) ?? entry));
    }
    return cards;
  }

  private async look(isSurvey: boolean, isSeldom: boolean): Promise<SystemInfo[]> {
    const isDeep = isSurvey || ++this.looks % LOOKS_PER_DEEP_LOOK === 0;
    const { resting } = this;
    const isEarly = this.tools.radio.settlesIn > 0;
    const expectsInfineon = [...resting.keys()].some(isInfineon);
    const present = new Map<string, SystemInfo>();
    const digs = isSurvey || (isDeep && resting.size > 0);
    for (const entry of await this.list(digs, isDeep || expectsInfineon, isSeldom || this.lastWasInfineon)) {
      present.set(entry.uid, resting.get(entry.uid) ?? (await this.askInfo(entry.uid)) ?? entry);
    }
    // A tag that collides in the inventory still answers to its name.
    for (const [uid, info] of resting)
      if (!present.has(uid) && (await this.askInfo(uid))) present.set(uid, info);
    // A tag that is still powering up has not left. Finding nothing brings the second question.
    if (isEarly && [...resting.keys()].some((uid) => !present.has(uid))) return [];
    this.resting = present;
    if (present.size > 0) this.lastWasInfineon = [...present.keys()].some(isInfineon);
    return [...present.values()];
  }

  private async list(dig: boolean, withInfineon: boolean, infineonIfEmpty = true): Promise<InventoryEntry[]> {
    let entries = await this.inventory.pass();
    if (dig || entries.length >= TAGS_IN_A_PASS) entries = await this.inventory.digBeneath(entries);
    if (!withInfineon && !(infineonIfEmpty && entries.length === 0)) return entries;
    const others = await this.inventory.infineonPass();
    return [...entries, ...others.filter(({ uid }) => !entries.some((entry) => entry.uid === uid))];
  }

  private async askInfo(uid: string): Promise<SystemInfo | undefined> {
    const answer = await this.tools.channel.ask(commands.getSystemInfo, { flags: ADDRESSED, uid });
    return failed(answer) ? undefined : { ...answer.info, uid };
  }

  private cardOf(info: SystemInfo): Card {
    const { uid, afi, dsfid } = info;
    const isListed = async (): Promise<boolean> =>
      (await this.list(true, isInfineon(uid), false)).some((entry) => entry.uid === uid);
    return {
      tag: {
        ...describeVicinityTag(uid),
        ...(afi !== undefined && { afi }),
        ...(dsfid !== undefined && { dsfid }),
      },
      reselect: reselector(this.tools.radio, this.mode, uid, async () =>
        (await this.askInfo(uid)) || (await isListed()) ? uid : undefined,
      ),
    };
  }

  /** An SRF55V that refuses an ISO read, and answers Infineon's, is in its own mode. */
  private async usableCardOf(info: SystemInfo): Promise<Card> {
    const { channel } = this.tools;
    const vicinity = vicinityAccess(channel, await reachOf(channel, info));
    if (vicinityChipOf(info.uid).nativePages && failed(await vicinity.read(0, 1))) {
      const simple = srf55vAccess(channel, info.uid);
      if (!info.uid.startsWith('E0') || !failed(await simple.read(0)))
        return { ...this.cardOf(info), simple };
    }
    return { ...this.cardOf(info), vicinity };
  }
}
