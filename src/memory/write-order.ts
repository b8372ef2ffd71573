import type { BlockRole, Layout } from '../tags/layout';

export interface BlockWrite {
  block: number;
  data: Buffer;
}

/** What can shut out later writes goes last: a password before the page that demands it, and locks after all. */
const ORDER: readonly BlockRole[] = ['data', 'otp', 'counter', 'unknown', 'key', 'config', 'trailer', 'lock'];

/**
 * Data and trailers keep their order. Other blocks of one role go from the highest down: the page that switches a
 * protection on lies before its settings, and the static locks before the dynamic ones.
 */
export function inSafeOrder(writes: readonly BlockWrite[], layout: Layout): BlockWrite[] {
  return writes.toSorted((a, b) => {
    const [role, other] = [layout.roleOf(a.block), layout.roleOf(b.block)];
    if (role !== other) return ORDER.indexOf(role) - ORDER.indexOf(other);
    return role === 'data' || role === 'trailer' ? 0 : b.block - a.block;
  });
}
