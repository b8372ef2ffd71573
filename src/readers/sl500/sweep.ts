import { setTimeout as sleep } from 'node:timers/promises';
import type { Card } from '../card';
import type { Pause } from '../driver';
import type { Finder, Search } from './finder';
import type { Radio } from './radio';

/** A mode stays in every look for this many ms after its tag went missing, so that a glitch is soon put right. */
const WARM_TIME = 400;
const LOOKS_PER_EXCURSION = 3;
const RARE_MODES = ['at88rf020', 'st'];
const LOOK: Search = { purpose: 'look' };

/**
 * Goes round the reader's modes, and stays with those that hold a tag. After a change of mode a tag may need time
 * to power up, so each mode is asked at once and, only if it is empty, again when that time has passed.
 */
export class Sweep {
  /** When each mode was first found empty: infinity while it holds a tag. */
  private readonly emptySince = new Map<Finder, number>();
  private restingLooks = 0;
  private lastVisited: Finder | undefined;
  private lastRare: Finder | undefined;

  constructor(
    private readonly finders: readonly Finder[],
    private readonly radio: Radio,
  ) {}

  /** While a tag rests, the other modes are visited one at a time, and the reader is left in the tag's. */
  async look(pause: Pause): Promise<Card[]> {
    const order = this.likeliestFirst();
    const cold = this.finders.filter((finder) => this.emptyFrom(finder) < performance.now() - WARM_TIME);
    const found: Card[] = [];
    if (this.holdsTag(order[0]) && cold.length > 0 && ++this.restingLooks % LOOKS_PER_EXCURSION === 0) {
      found.push(
        ...(await this.visit(cold[(this.restingLooks / LOOKS_PER_EXCURSION) % cold.length], LOOK, pause)),
      );
    }
    for (const finder of order.filter((each) => !cold.includes(each)).reverse()) {
      found.push(...(await this.visit(finder, LOOK, sleep)));
    }
    return found.length > 0
      ? found
      : this.lookAround(
          order.filter((each) => cold.includes(each)),
          pause,
        );
  }

  /** Stops at the first mode that has what is wanted, unless told to visit `everyMode`. */
  async search(search: Search, { everyMode = false, isPatient = true }): Promise<Card[]> {
    const isWanted = ({ tag }: Card): boolean => search.uid === undefined || tag.uid === search.uid;
    let found: Card[] = [];
    // The quick round finds most tags without any pause, but cannot show that a mode is empty.
    const rounds =
      everyMode || !this.radio.hasModes ? ['patient'] : isPatient ? ['quick', 'patient'] : ['quick'];
    for (const round of rounds) {
      found = [];
      for (const finder of this.likeliestFirst()) {
        const waits = round === 'patient' || this.holdsTag(finder);
        found.push(...(await this.visit(finder, search, waits ? sleep : undefined)));
        if (!everyMode && found.some(isWanted)) break;
      }
      if (found.some(isWanted)) break;
    }
    return found;
  }

  /** A message cuts this short. The reader stays in the mode that it had reached, and the next look goes on there. */
  private async lookAround(cold: Finder[], pause: Pause): Promise<Card[]> {
    // The rare modes share one place in the round.
    const skipped = this.lastRare;
    for (const finder of cold) {
      const isPresent = finder === this.lastVisited;
      if (finder === skipped && !isPresent) continue;
      if (RARE_MODES.includes(finder.mode) && !isPresent) this.lastRare = finder;
      const found = await this.visit(finder, LOOK, pause);
      if (found.length > 0 || this.radio.settlesIn > 0) return found;
    }
    return [];
  }

  private emptyFrom(finder: Finder): number {
    return this.emptySince.get(finder) ?? -Infinity;
  }

  private holdsTag(finder: Finder): boolean {
    return this.emptyFrom(finder) === Infinity;
  }

  /** The empty ones go round from the present mode, which saves a change and gives every mode its turn. */
  private likeliestFirst(): Finder[] {
    const present = this.lastVisited ? this.finders.indexOf(this.lastVisited) : 0;
    const round = [...this.finders.slice(present), ...this.finders.slice(0, present)];
    return [...round.filter((each) => this.holdsTag(each)), ...round.filter((each) => !this.holdsTag(each))];
  }

  private async visit(finder: Finder, search: Search, pause: Pause | undefined): Promise<Card[]> {
    this.lastVisited = finder;
    const find = (): Promise<Card[] | undefined> =>
      finder.find(search).then((cards) => (cards.length > 0 ? cards : undefined));
    const found = (await this.radio.seek(finder.mode, find, pause)) ?? [];
    if (found.length > 0) this.emptySince.set(finder, Infinity);
    else if (this.holdsTag(finder)) this.emptySince.set(finder, performance.now());
    return found;
  }
}
