import { needsConfirm, unsupported } from '../base/errors';
import type { VicinityByte } from '../readers/card';
import { locateBlocks, type BlockRun } from './blocks';
import type { Locks } from '../memory/tag-memory';
import { lockVicinityByte } from './vicinity-bytes';
import type { TagSession } from './with-tag';

export type LockRequest = ({ target: 'block' } & BlockRun) | { target: VicinityByte };

function locksOf(session: TagSession): Locks {
  const { locks } = session.memory();
  if (locks) return locks;
  throw unsupported(
    session.card.classic
      ? 'A Mifare Classic has access bits in place of locks. Use the write node with target key, and access read-only or frozen.'
      : `No lock is known for this ${session.tag.type} tag. ISO 15693, Ultralight, NTAG, SR176, SRI, SRIX and AT88RF020 tags have locks.`,
  );
}

/** Call it before waiting for a tag: the answer does not depend on one. */
export function checkLockConfirmed(confirm: boolean): void {
  if (!confirm) throw needsConfirm('Locking');
}

export async function lock(
  session: TagSession,
  request: LockRequest,
): Promise<{ uid: string; locked: true } & LockRequest> {
  if (request.target === 'block') {
    const locks = locksOf(session);
    await locateBlocks(session, request, 'lock');
    await locks.lock(request.block, request.count);
  } else {
    await lockVicinityByte(session, request.target);
  }
  return { uid: session.tag.uid, ...request, locked: true };
}

export async function readSecurity(
  session: TagSession,
  run: BlockRun,
): Promise<{ uid: string; block: number; locked: boolean[] }> {
  const locks = locksOf(session);
  await locateBlocks(session, run, 'read');
  return { uid: session.tag.uid, block: run.block, locked: await locks.states(run.block, run.count) };
}
