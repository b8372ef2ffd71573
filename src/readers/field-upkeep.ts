import { setTimeout as sleep } from 'node:timers/promises';
import type { KeptState } from './driver';

const REFRESH_INTERVAL = 1000;
/** As in the vendor's sample. */
const FIELD_OFF_TIME = 40;

/** Takes the power from every tag. */
export async function cycleField(
  kept: KeptState,
  setField: (on: boolean) => Promise<unknown>,
): Promise<void> {
  await setField(false);
  await sleep(FIELD_OFF_TIME);
  await setField(kept.antennaOn);
}

/**
 * A short power cut resets a reader's field and mode without a trace: it just sees no tag any more. So they are
 * set again when a tag goes missing, and now and then while there is none.
 */
export class FieldUpkeep {
  private setAt = performance.now();
  private sawTag = false;

  constructor(
    private readonly kept: KeptState,
    private readonly setUp: () => Promise<unknown>,
  ) {}

  /** For a search that takes too long to be made twice. */
  async findAfresh<T>(search: () => Promise<T[]>): Promise<T[]> {
    if (this.isStale) {
      await this.setUp();
      this.setAt = performance.now();
    }
    return this.find(search, { searchesAgain: this.sawTag });
  }

  async find<T>(search: () => Promise<T[]>, { searchesAgain = true } = {}): Promise<T[]> {
    let found = this.kept.antennaOn ? await search() : [];
    if (found.length === 0 && (this.sawTag || this.isStale)) {
      await this.setUp();
      if (this.kept.antennaOn && searchesAgain) found = await search();
      this.setAt = performance.now();
    }
    this.sawTag = found.length > 0;
    return found;
  }

  private get isStale(): boolean {
    return performance.now() - this.setAt > REFRESH_INTERVAL;
  }
}
