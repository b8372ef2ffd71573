// Making one change, and keeping the journal in step with the card.
import { StrongLinkError } from '../../base/errors';
import type { PurseContents } from '../../formats/purse';
import type { TagSession } from '../with-tag';
import type { PurseCard } from './card';
import type { Ledger } from './ledger';
import { planOf, type ChangeRequest } from './plans';
import { closed, type Place, type Transaction } from './transaction';

export interface Till {
  ledger: Ledger;
  /** The reader's name. */
  reader: string;
  /** Whether the nodes that are to get the result may be gone, though this one runs on. */
  isDeploying?: () => boolean;
  /** Resolves when the result has been sent on. Until then a crash must find the transaction open. */
  told?: Promise<unknown>;
}

export interface Visit extends Till {
  session: TagSession;
  card: PurseCard;
  place: Place;
  contents: PurseContents;
  /** With its outcome. */
  open?: Transaction;
  /** The transaction whose outcome the result tells. */
  finished?: Transaction;
}

/** For work that the purse's next change makes up for. */
function excuse(error: unknown): void {
  if (!(error instanceof StrongLinkError)) throw error;
}

function isStopping({ session, isDeploying }: Visit): boolean {
  try {
    session.checkpoint();
    return isDeploying?.() ?? false;
  } catch {
    return true;
  }
}

/** A flow that is being stopped may never get the result, so its retry must still find the transaction. */
export async function conclude(visit: Visit): Promise<void> {
  const { ledger, finished, told } = visit;
  if (!finished) return;
  await told;
  await ledger.note(isStopping(visit) ? finished : closed(finished));
}

/** For a change that an earlier try has made. Gives the balance. */
export async function repeat(visit: Visit, earlier: Transaction): Promise<number> {
  const { card, contents } = visit;
  const { value } = card.fundsIn(contents);
  await card.repair(contents).catch(excuse);
  if (earlier.open) visit.finished = earlier;
  return value;
}

async function fail({ ledger }: Visit, transaction: Transaction, error: unknown): Promise<never> {
  if (!(error instanceof StrongLinkError)) throw error;
  const { open, operation, amount, id, uid, sector, before } = transaction;
  const isMove = open && 'marks' in open;
  if (error.code !== 'OUTCOME_UNKNOWN') {
    // An unfinished create stays open, since it may have left remains.
    await ledger.note(isMove ? closed(transaction, 'not-made') : { ...transaction, outcome: 'not-made' });
    throw error;
  }
  if (isMove) await ledger.note({ ...transaction, open: { ...open, stopped: true } });
  throw new StrongLinkError(
    'OUTCOME_UNKNOWN',
    `The card or the reader went away before the ${operation} could be checked. Tap again with the same request: it will be made exactly once.`,
    { uid, sector, operation, amount, ...(id !== undefined && { id }), ...(isMove && { before }) },
  );
}

/** Gives the balance afterwards. */
export async function change(visit: Visit, request: ChangeRequest): Promise<number> {
  const { session, ledger, reader, card, place, contents, open } = visit;
  const { operation, amount, id } = request;
  const plan = planOf(card, contents, request, open);
  session.checkpoint();
  const transaction = await ledger.begin({ reader, ...place, operation, amount, id, ...plan.intent });
  await plan.commit().catch((error: unknown) => fail(visit, transaction, error));
  await plan.finish().catch(excuse);
  visit.finished = { ...transaction, outcome: 'made' };
  return transaction.after;
}
