export interface Lease<T> {
  /** Opens it if need be. After a failure, the next call tries again. */
  get(): Promise<T>;
  /** The last user's release resolves when it is closed. */
  release(): Promise<void>;
}

interface Slot<T> {
  users: number;
  opening?: Promise<T>;
  closed: Promise<unknown>;
}

/**
 * One owner for each file, however many nodes use it. A node that a deploy starts waits until the one it replaces has
 * written its last line.
 */
export class Shared<T> {
  private readonly slots = new Map<string, Slot<T>>();

  constructor(private readonly close: (value: T) => Promise<void> | void) {}

  lease(file: string, open: () => Promise<T>): Lease<T> {
    const slot = this.slots.get(file) ?? { users: 0, closed: Promise.resolve() };
    this.slots.set(file, slot);
    slot.users++;
    let released: Promise<void> | undefined;
    return {
      get: () => {
        if (released) return Promise.reject(new Error(`${file} was used after its release.`));
        return (slot.opening ??= this.opened(slot, open));
      },
      release: () => (released ??= this.leave(file, slot)),
    };
  }

  private opened(slot: Slot<T>, open: () => Promise<T>): Promise<T> {
    const opening = slot.closed.then(open);
    opening.catch(() => {
      if (slot.opening === opening) slot.opening = undefined;
    });
    return opening;
  }

  private async leave(file: string, slot: Slot<T>): Promise<void> {
    if (--slot.users > 0) return;
    const closing = slot.opening?.then(this.close, () => undefined);
    const closed = Promise.allSettled([slot.closed, closing]);
    Object.assign(slot, { opening: undefined, closed });
    await closed;
    if (slot.users === 0 && slot.closed === closed) this.slots.delete(file);
    await closing;
  }
}
