/** ms of work between two pauses, which is well below the time between two polls of a reader. */
const SLICE_TIME = 8;
/** Items between two looks at the clock. */
const STRIDE = 200;

let resumedAt = 0;

/** Lets timers and I/O have their turn. */
export async function pause(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  resumedAt = performance.now();
}

/** Going by time, a fast computer wastes little on pauses and a slow one does not stall. */
export function isPauseDue(): boolean {
  return performance.now() - resumedAt > SLICE_TIME;
}

/** A loop over many items that does not hold up the rest of the process. */
export async function inSlices<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % STRIDE === 0 && isPauseDue()) await pause();
  }
}
