import type { Line } from '../../link/line';
import type { Counters } from '../../link/line-record';

/** Node-RED gives a node 15 s to close. */
const LONGEST_WAIT = 12_000;
/** ms for a reply on top of the reader's usual time, when nothing depends on it. */
const GRACE = 250;
/** ms for all that a slow reader still does, when nothing depends on it. */
const LONGEST_GRACE = 2500;
const SIGNAL_PATIENCE = 1000;

export interface Closing {
  counters: Readonly<Counters>;
  /** Undefined while the reader is down. */
  line: () => Line | undefined;
  /** A change to a tag has yet to be settled. */
  isChanging: () => boolean;
  /** A pin or LED has yet to be switched back. */
  owesSignals: () => boolean;
  drop: () => void;
}

/** Keeps a silent reader from holding up a deploy. Returns the function that ends the watch. */
export function hastenClosing({ counters, line, isChanging, owesSignals, drop }: Closing): () => void {
  const replyTime = (): number => line()?.replyTime ?? 0;
  const startedAt = performance.now();
  let neededAt = startedAt;
  let wasNeeded = false;
  let { exchanges } = counters;
  let timer: NodeJS.Timeout | undefined;

  const check = (): void => {
    const now = performance.now();
    const isNeeded = isChanging() || owesSignals();
    if (isNeeded) neededAt = now;
    if (isNeeded && !isChanging()) line()?.hurry(SIGNAL_PATIENCE + 2 * replyTime());
    const isStuck = counters.exchanges === exchanges && !isNeeded && !wasNeeded;
    if (isStuck || now - neededAt > LONGEST_GRACE || now - startedAt > LONGEST_WAIT) return drop();
    wasNeeded = isNeeded;
    ({ exchanges } = counters);
    schedule();
  };
  // After a stall of the event loop a reply may be waiting to be read, so I/O gets a turn first.
  const schedule = (): void => {
    timer = setTimeout(() => setImmediate(() => timer && check()), GRACE + 2 * replyTime());
  };

  schedule();
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}
