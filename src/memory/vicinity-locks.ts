import { range } from '../base/bytes';
import { badInput, StrongLinkError, unsupported } from '../base/errors';
import { failed } from '../link/failure';
import type { Read, VicinityAccess } from '../readers/card';
import { ONE_BYTE_BLOCKS, vicinityChipOf } from '../tags/vicinity';
import { readTwice, settle } from './settle';
import { outOfReach, type Locks, type MemoryContext, type TagMemory } from './tag-memory';

const MOST_LOCK_STATES = 63;

/** The locks of an ISO 15693 tag: one for each block, with commands of their own. */
export class VicinityLocks implements Locks {
  constructor(
    private readonly context: MemoryContext,
    private readonly access: VicinityAccess,
    private readonly memory: Pick<TagMemory, 'layoutThrough'> & { reach: number },
  ) {}

  async states(block: number, count: number): Promise<boolean[]> {
    const states: boolean[] = [];
    while (states.length < count) {
      const first = block + states.length;
      if (first >= this.memory.reach) throw outOfReach(this.context, first);
      const most = Math.min(MOST_LOCK_STATES, ONE_BYTE_BLOCKS - (first % ONE_BYTE_BLOCKS));
      const answer = await this.ask(first, Math.min(count - states.length, most));
      if (failed(answer)) {
        const what = `The tag does not say whether block ${first} is locked`;
        throw answer.toError('READ_FAILED', what, { block: first });
      }
      states.push(...[...answer].map((state) => (state & 1) === 1));
    }
    return states;
  }

  async lock(first: number, count: number): Promise<void> {
    const { lockable = Infinity, name } = vicinityChipOf(this.context.card.tag.uid);
    if (first + count > lockable) {
      const which = lockable === 0 ? 'no block' : `only its first ${lockable} blocks`;
      throw unsupported(
        `The ${name} locks ${which}, and guards the rest with passwords of its own. Nothing was locked.`,
      );
    }
    const layout = await this.memory.layoutThrough(first + count - 1, false);
    const counter = range(first, count).find((block) => layout.roleOf(block) === 'counter');
    if (counter !== undefined)
      throw badInput(`Block ${counter} of this tag is a counter, and has no lock. Nothing was locked.`);
    for (const block of range(first, count)) {
      try {
        this.context.checkpoint();
        await this.lockOne(block);
      } catch (error) {
        const locked = range(first, block - first);
        throw error instanceof StrongLinkError
          ? error.adding(locked.length > 0 ? `Already locked: ${locked.join(', ')}.` : '', { locked })
          : error;
      }
    }
  }

  private lockOne(block: number): Promise<void> {
    return settle(this.context.card, {
      what: `Locking block ${block}`,
      failureCode: 'LOCK_FAILED',
      details: { block },
      send: async () => (await this.access.lock(block)) ?? false,
      recover: () => this.context.card.reselect(),
      isApplied: async (wasAccepted) => {
        const state = await this.ask(block, 1);
        // A chip that cannot be asked has only its acknowledgement to offer.
        return failed(state) ? wasAccepted || undefined : (state[0] & 1) === 1;
      },
    });
  }

  private ask(block: number, count: number): Read {
    return readTwice(
      () => this.access.security(block, count),
      () => this.context.card.reselect(),
    );
  }
}
