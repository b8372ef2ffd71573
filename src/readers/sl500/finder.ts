import type { Channel } from '../../link/channel';
import type { Sl500Mode } from '../../protocol/commands/sl500-system';
import type { Capabilities } from '../capabilities';
import type { Card } from '../card';
import type { KeptState } from '../driver';
import type { Radio } from './radio';

export interface Search {
  /**
   * `look` only names the tags, and `use` leaves them ready for commands. `survey` and `all` are the same two, but
   * also dig out hidden tags.
   */
  purpose: 'look' | 'survey' | 'use' | 'all';
  uid?: string;
  /** The next look in this mode is far off, so this one leaves no kind of tag to it. */
  isSeldom?: boolean;
}

/** Finds the tags of one mode. The reader is in that mode when it is called. */
export interface Finder {
  readonly mode: Sl500Mode;
  find(search: Search): Promise<Card[]>;
}

export interface FinderTools {
  channel: Channel;
  radio: Radio;
  kept: KeptState;
  capabilities: Capabilities;
}
