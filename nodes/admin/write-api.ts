// What the routes that change tags carry. Shared by the runtime and the page.
import type { Obstacle } from '../../src/operations/attended/holdings';
import type { RestorePreview } from '../../src/operations/attended/restore-preview';
import type { Counts, Tap } from '../../src/operations/attended/series';
import type { Tag } from '../../src/tags/tag';

export interface WriteQuestion {
  tag: Tag;
  outcome: 'refused';
  obstacle: Obstacle;
  /** Sent back, it allows the write over this obstacle on this tag, and no other. */
  consent: string;
}

export type WriteAnswer = WriteQuestion | { tag: Tag; outcome: 'written' | 'same' };

export type RestoreQuestion = RestorePreview & { tag: Tag };

export interface SeriesStart {
  series: string;
  resting: Tag[];
}

/** ms after which a series that has written nothing counts as forgotten. */
export const LONGEST_IDLE = 10 * 60_000;

export type SeriesEnd = 'stopped' | 'deployed' | 'abandoned' | 'idle';

export interface SeriesStep {
  counts: Counts;
  tap?: Tap;
  /** Why there will be no more steps. */
  ended?: SeriesEnd;
}
