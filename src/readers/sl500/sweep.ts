import { setTimeout as sleep } from 'node:timers/promises';
import type { Card } from '../card';
import type { Pause, SearchProgress } from '../driver';
import type { Finder, Search } from './finder';
import type { Radio } from './radio';

/** One of the reader's modes, and what was found in it. */
export interface Mode {
  readonly finder: Finder;
  /** Visits that found it empty since it last held a tag. */
  misses: number;
  /** When it last went from empty to holding a tag, and back; 0 for never. */
  filledAt: number;
  emptiedAt: number;
}

export interface SweepOptions {
  everyMode?: boolean;
  isPatient?: boolean;
  onProgress?: SearchProgress;
}

export function holdsTag({ misses }: Mode): boolean {
  return misses === 0;
}

/** Goes round the reader's modes, and remembers which of them have had tags. */
export class Sweep {
  readonly modes: readonly Mode[];

  constructor(
    finders: readonly Finder[],
    private readonly radio: Radio,
  ) {
    this.modes = finders.map((finder) => ({ finder, misses: Infinity, filledAt: 0, emptiedAt: 0 }));
  }

  /** Those that hold a tag, then those that had one, the latest first. Else the present one saves a change. */
  likeliestFirst(): Mode[] {
    const isPresent = ({ finder }: Mode): boolean => finder.mode === this.radio.mode;
    return this.modes.toSorted(
      (a, b) =>
        Number(holdsTag(b)) - Number(holdsTag(a)) ||
        b.filledAt - a.filledAt ||
        Number(isPresent(b)) - Number(isPresent(a)),
    );
  }

  /** Stops at the first mode that has what is wanted, unless told to visit `everyMode`. */
  async search(
    search: Search,
    { everyMode, isPatient = true, onProgress }: SweepOptions = {},
  ): Promise<Card[]> {
    const isWanted = ({ tag }: Card): boolean => search.uid === undefined || tag.uid === search.uid;
    let found: Card[] = [];
    // The quick round finds most tags without any pause, but cannot show that a mode is empty.
    const rounds =
      everyMode || !this.radio.hasModes ? ['patient'] : isPatient ? ['quick', 'patient'] : ['quick'];
    for (const round of rounds) {
      found = [];
      for (const mode of this.likeliestFirst()) {
        const waits = round === 'patient' || holdsTag(mode);
        found.push(...(await this.visit(mode, search, waits ? sleep : undefined)));
        if (!everyMode && found.some(isWanted)) break;
        if (this.radio.hasModes) onProgress?.(found.map(({ tag }) => tag.uid));
      }
      if (found.some(isWanted)) break;
    }
    return found;
  }

  async visit(mode: Mode, search: Search, pause?: Pause): Promise<Card[]> {
    const find = (): Promise<Card[] | undefined> =>
      mode.finder.find(search).then((cards) => (cards.length > 0 ? cards : undefined));
    const found = await this.radio.seek(mode.finder.mode, find, pause);
    if (found && !holdsTag(mode)) mode.filledAt = performance.now();
    if (!found && holdsTag(mode)) mode.emptiedAt = performance.now();
    mode.misses = found ? 0 : mode.misses + 1;
    return found ?? [];
  }
}
