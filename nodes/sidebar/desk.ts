// What the views that work on one reader's tags have in common.
import type { Tag } from '../../src/tags/tag';
import type { Context } from './context';

export interface Desk extends Context {
  /** The address of one of this reader's routes. */
  path: (route: string) => string;
  /** The id of the chosen key ring, or nothing. */
  keys: () => string;
  /** Those on the reader now. */
  tags: () => Tag[];
  /** What is on show of this tag's contents is out of date. */
  changed: (uid: string) => void;
}
