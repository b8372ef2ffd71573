// The value blocks of a Mifare Classic.
import { badData, badInput, StrongLinkError, unsupported } from '../base/errors';
import { failed } from '../link/failure';
import {
  decodeValueBlock,
  encodeValueBlock,
  isTrailer,
  MAX_VALUE,
  MIN_VALUE,
  sectorOf,
} from '../tags/classic';
import { locateBlocks } from './blocks';
import type { ClassicMemory } from '../memory/classic-memory';
import { classicMemoryOf, type TagSession } from './with-tag';

export type ValueRequest =
  | { operation: 'read'; block: number }
  | { operation: 'init' | 'increment' | 'decrement'; block: number; amount: number; minimum?: number }
  | { operation: 'copy'; block: number; to: number };

/** What can be judged without a card. */
export function checkValueRequest(request: ValueRequest): void {
  const blocks: Record<string, number> =
    request.operation === 'copy' ? { block: request.block, to: request.to } : { block: request.block };
  for (const [name, block] of Object.entries(blocks)) {
    if (block === 0) throw badInput(`${name} is 0, the manufacturer's block, which cannot hold a value.`);
    if (isTrailer(block)) throw badInput(`${name} is ${block}, a sector trailer, which cannot hold a value.`);
  }
  if ('amount' in request && request.operation !== 'init' && request.amount < 0) {
    throw badInput(
      `amount is negative. To go the other way, change the operation from ${request.operation}.`,
    );
  }
}

async function readValue(memory: ClassicMemory, block: number): Promise<number> {
  const value = decodeValueBlock(await memory.read(block));
  if (value !== undefined) return value;
  throw badData(`Block ${block} is not a value block. Make it one with the operation init.`, { block });
}

/** What a real card does on overflow is not known, so it is never asked to. */
export function checkRange(
  value: number,
  minimum: number | undefined,
  details: Record<string, number>,
): void {
  if (value >= (minimum ?? MIN_VALUE) && value <= MAX_VALUE) return;
  const limit =
    minimum !== undefined && value < minimum
      ? `below the minimum of ${minimum}`
      : 'outside the range of 32 bits';
  throw new StrongLinkError(
    'OUT_OF_RANGE',
    `The value would be ${value}, ${limit}. Nothing was written.`,
    details,
  );
}

/** The value before and the value after decide what happened, whatever became of the reply. */
export async function stepValue(
  memory: ClassicMemory,
  direction: 'increment' | 'decrement',
  block: number,
  amount: number,
  before: number,
): Promise<number> {
  const expected = direction === 'increment' ? before + amount : before - amount;
  await memory.change(block, direction, {
    what: `The ${direction} of block ${block} by ${amount}, from ${before},`,
    details: { block, before, amount },
    isCumulative: true,
    async send() {
      const answer = await memory.classic.changeValue(direction, block, amount);
      return failed(answer) ? answer : answer === expected;
    },
    async isApplied() {
      const after = decodeValueBlock(await memory.read(block));
      return after === expected || (after === before ? false : undefined);
    },
  });
  return expected;
}

/** The card's own copy needs only the right to decrement. Across sectors, or without it, the value is written. */
export async function copyValue(
  memory: ClassicMemory,
  block: number,
  to: number,
  value: number,
): Promise<void> {
  const { classic } = memory;
  if (!classic.copyValue || sectorOf(block) !== sectorOf(to))
    return memory.write(to, encodeValueBlock(value, to));
  await memory.change(to, 'decrement', {
    what: `Copying the value of block ${block} to block ${to}`,
    details: { block, to },
    isCumulative: true,
    send: async () => (await classic.copyValue?.(block, to)) ?? false,
    isApplied: async () => decodeValueBlock(await memory.read(to)) === value,
  });
}

async function perform(session: TagSession, memory: ClassicMemory, request: ValueRequest): Promise<number> {
  const { block } = request;
  if (request.operation === 'init') {
    checkRange(request.amount, request.minimum, { block, amount: request.amount });
    await memory.write(block, encodeValueBlock(request.amount, block));
    return request.amount;
  }
  const before = await readValue(memory, block);
  if (request.operation === 'read') return before;
  // The value may have come from another card, and must not be judged or used if so.
  await session.card.confirm?.();
  session.checkpoint();
  if (request.operation === 'copy') {
    await copyValue(memory, block, request.to, before);
    return before;
  }
  const { operation, amount, minimum } = request;
  // A top-up is welcome even if it leaves the value below the minimum.
  if (operation === 'increment') checkRange(before + amount, undefined, { block, before, amount });
  else checkRange(before - amount, minimum, { block, before, amount });
  return stepValue(memory, operation, block, amount, before);
}

export async function useValue(
  session: TagSession,
  request: ValueRequest,
): Promise<{ uid: string; block: number; to?: number; value: number }> {
  checkValueRequest(request);
  const memory = classicMemoryOf(session);
  if (!memory)
    throw unsupported(`A tag of type ${session.tag.type} has no value blocks. A Mifare Classic has.`);
  const to = request.operation === 'copy' ? { to: request.to } : undefined;
  await locateBlocks(session, { block: Math.max(request.block, to?.to ?? 0), count: 1 }, 'read');
  return {
    uid: session.tag.uid,
    block: request.block,
    ...to,
    value: await perform(session, memory, request),
  };
}
