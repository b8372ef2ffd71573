// A tag that loses its power while it programs a block.
import { chunksOf } from '../base/bytes';
import type { Strikes } from './faults';
import type { SimulatedTag } from './tags/chip';

/** The first half has been programmed, and the rest is neither what it was nor what it should be. */
function garbage(old: Buffer, wanted: Buffer): Uint8Array {
  return wanted.map((byte, at) =>
    at < wanted.length / 2
      ? byte
      : ([0xa5, 0x5a].find((noise) => noise !== byte && noise !== old[at]) ?? 0xc3),
  );
}

/** Runs a command. Under a `tear` the tags leave as it acts, and each block that it changed holds garbage. */
export function withTearing<T>(
  tags: readonly SimulatedTag[],
  strikes: Strikes,
  command: (strikes: Strikes) => T,
): T {
  const { tear } = strikes;
  if (!tear) return command(strikes);
  const before = tags.map((tag) => ({ tag, old: chunksOf(Buffer.from(tag.memory), tag.blockSize) }));
  const outcome = command({ ...strikes, pullAfter: tear });
  for (const { tag, old } of before) {
    chunksOf(tag.memory, tag.blockSize).forEach((block, number) => {
      if (!block.equals(old[number])) block.fill(tear.bytes ?? garbage(old[number], block));
    });
  }
  return outcome;
}
