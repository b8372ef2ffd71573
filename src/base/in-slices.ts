/** Few enough rows or entries to be dealt with between two polls of a reader. */
export const SLICE = 1000;

/** Lets timers and I/O have their turn. */
export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** A loop over many items that does not hold up the rest of the process. */
export async function inSlices<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % SLICE === 0) await pause();
  }
}
