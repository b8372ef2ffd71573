import { setTimeout as sleep } from 'node:timers/promises';
import type { Card } from '../card';
import type { Pause } from '../driver';
import type { Search } from './finder';
import type { Radio } from './radio';
import { holdsTag, type Mode, type Sweep } from './sweep';

/** A mode stays in every look after its tag went missing, for these ms and looks, so a glitch is soon put right. */
const WARM = { time: 400, misses: 3 };
/** ms from one excursion to the next. Four modes then have their turn, and a tag is identified, within a second. */
const EXCURSION_INTERVAL = 150;
/** A mode that has had a tag within this many ms is in use at this site. */
const IN_USE_TIME = 600_000;
/** A look that has taken this many ms is reported before an excursion makes it longer, if the next comes soon. */
const LONG_LOOK = 30;
const LOOK: Search = { purpose: 'look' };
const SELDOM_LOOK: Search = { purpose: 'look', isSeldom: true };

function hasJustEmptied(mode: Mode): boolean {
  const { misses, emptiedAt } = mode;
  return (
    !holdsTag(mode) && emptiedAt > 0 && (misses < WARM.misses || performance.now() - emptiedAt < WARM.time)
  );
}

function isWarm(mode: Mode): boolean {
  return holdsTag(mode) || hasJustEmptied(mode);
}

/** ms to stay at home after an excursion. On a slow line, home still gets half of the time. */
function stayAfter(duration: number): number {
  return duration > EXCURSION_INTERVAL ? duration : Math.min(2 * duration, EXCURSION_INTERVAL - duration);
}

/**
 * Decides which modes a poll visits. Most sites use one kind of tag, so every look asks the "home" modes: that of
 * the latest tag, and any whose tag is there or has just gone. Now and then it adds an excursion to the others.
 */
export class Lookout {
  /** The mode whose turn it is comes first. */
  private turns: readonly Mode[];
  private excursionDueAt = 0;
  /** An excursion gives way to news and to messages, but not twice running; and once more to a long look. */
  private hasGivenWay = false;
  private wasLate = false;
  private lastSeen = '';

  constructor(
    private readonly sweep: Sweep,
    private readonly radio: Radio,
    private readonly pollInterval: number,
  ) {
    this.turns = sweep.modes;
  }

  async look(pause: Pause): Promise<Card[]> {
    const home = this.homeModes();
    const away = this.turns.filter((mode) => !home.includes(mode));
    const isFirm = this.hasGivenWay;
    const lookedAt = performance.now();
    let found = await this.visitAll(home, isFirm ? sleep : pause);
    const isNews = this.note(found);
    if (away.length === 0 || !this.isExcursionDue(home)) return found;
    const isHomeUnsettled = home.length > 0 && found.length === 0 && this.radio.settlesIn > 0;
    const isLate = performance.now() - lookedAt > LONG_LOOK && this.pollInterval < EXCURSION_INTERVAL;
    this.wasLate = isLate && !this.wasLate;
    this.hasGivenWay = this.wasLate || (!isFirm && (isNews || isHomeUnsettled));
    if (this.hasGivenWay) return found;

    const startedAt = performance.now();
    const others = await this.makeExcursion(away, pause, isFirm).finally(() => {
      const now = performance.now();
      if (!this.hasGivenWay) this.excursionDueAt = now + stayAfter(now - startedAt);
    });
    // The reader is left with the tag that a message is likeliest to want, or where the next one will come.
    if (others.length > 0) found = [...found, ...others];
    else if (found.length > 0) found = await this.visitAll(home.filter(holdsTag), sleep);
    else if (home.length > 0) await this.radio.enter(home[0].finder.mode);
    this.note(found);
    return found;
  }

  /** While a departure is being timed, excursions leave no idle gaps, after which a look would end late. */
  private isExcursionDue(home: Mode[]): boolean {
    const headStart = home.some(hasJustEmptied) ? EXCURSION_INTERVAL : 0;
    return home.length === 0 || performance.now() + headStart >= this.excursionDueAt;
  }

  /** Those that hold a tag come last. */
  private homeModes(): Mode[] {
    const { modes } = this.sweep;
    const latest = Math.max(...modes.map(({ filledAt }) => filledAt));
    const isHome = (mode: Mode): boolean =>
      modes.length === 1 || isWarm(mode) || (latest > 0 && mode.filledAt === latest);
    return this.sweep.likeliestFirst().filter(isHome).reverse();
  }

  /** A tag is never taken for gone because a message has cut the pause short. */
  private async visitAll(modes: Mode[], pause: Pause): Promise<Card[]> {
    const found: Card[] = [];
    for (const mode of modes) {
      found.push(...(await this.sweep.visit(mode, LOOK, isWarm(mode) ? sleep : pause)));
    }
    return found;
  }

  /** Whether these are other tags than last time. */
  private note(found: Card[]): boolean {
    const before = this.lastSeen;
    this.lastSeen = String(found.map(({ tag }) => tag.uid).sort());
    return this.lastSeen !== before;
  }

  /**
   * Takes about as long as the gap between two polls, and so delays a tag at home very little. Modes that are in
   * use are asked without a pause, which is enough for most tags. Then the modes have their turns, with one.
   */
  private async makeExcursion(away: Mode[], pause: Pause, isFirm: boolean): Promise<Card[]> {
    const startedAt = performance.now();
    const hasTime = (): boolean => performance.now() - startedAt < this.pollInterval;
    const inUse = away.slice(1).filter(({ filledAt }) => filledAt > Math.max(0, startedAt - IN_USE_TIME));
    for (const mode of inUse) {
      const found = hasTime() ? await this.sweep.visit(mode, LOOK) : [];
      if (found.length > 0) return found;
    }
    for (const mode of away) {
      const mustFinish = isFirm && mode === away[0];
      // Its turn is spent first, so that a mode that keeps failing does not hold up the others.
      const { turns } = this;
      this.turns = [...turns.filter((other) => other !== mode), mode];
      const found = await this.sweep.visit(mode, SELDOM_LOOK, mustFinish ? sleep : pause);
      this.hasGivenWay = !mustFinish && found.length === 0 && this.radio.settlesIn > 0;
      if (this.hasGivenWay) this.turns = turns;
      if (found.length > 0 || this.hasGivenWay || !hasTime()) return found;
    }
    return [];
  }
}
