// One visit of a card: settle what was left open, and then make the change unless it has been made.
import { badInput, StrongLinkError } from '../../base/errors';
import { fundsOf, type PurseContents } from '../../formats/purse';
import type { TagSession } from '../with-tag';
import { PurseCard } from './card';
import type { Ledger } from './ledger';
import { planOf, type ChangeRequest } from './plans';
import { closed, reportOf, type Place, type Settled, type Transaction } from './transaction';
import { judge } from './verdict';

export type PurseRequest = ChangeRequest | { operation: 'balance'; sector: number };

export interface PurseResult {
  uid: string;
  operation: PurseRequest['operation'];
  balance: number;
  amount?: number;
  id?: string;
  repeated: boolean;
  settled?: Settled;
}

export interface Till {
  ledger: Ledger;
  /** The reader's name. */
  reader: string;
}

interface Visit extends Till {
  session: TagSession;
  card: PurseCard;
  place: Place;
  contents: PurseContents;
  /** With its outcome. */
  open?: Transaction;
}

/** For work that the purse's next change makes up for. */
function excuse(error: unknown): void {
  if (!(error instanceof StrongLinkError)) throw error;
}

function isStopping(session: TagSession): boolean {
  try {
    session.checkpoint();
    return false;
  } catch {
    return true;
  }
}

/** A flow that is being stopped may never get the result, so its retry must still find the transaction. */
async function conclude({ session, ledger }: Visit, transaction: Transaction): Promise<void> {
  if (!isStopping(session)) await ledger.note(closed(transaction));
  // Asked again, since a deploy may have begun during that write.
  if (isStopping(session)) await ledger.note(transaction);
}

/** The transaction of which this request is another try. */
function earlierTry(
  { ledger, place, contents, open }: Visit,
  request: ChangeRequest,
): Transaction | undefined {
  const { id, operation, amount } = request;
  // Whatever an earlier create made has been wiped since.
  if (operation === 'create' && id === undefined && open?.outcome !== 'not-made' && !fundsOf(contents))
    return undefined;
  const earlier = id === undefined ? open : ledger.history.named(place, id);
  if (!earlier || earlier.id !== id) return undefined;
  if (earlier.operation === operation && earlier.amount === amount) return earlier;
  if (id === undefined) return undefined;
  throw badInput(
    `This id already names a ${earlier.operation} of ${earlier.amount} on this card. Give each transaction its own id.`,
    { id },
  );
}

async function repeat(visit: Visit, earlier: Transaction): Promise<number> {
  const { card, contents } = visit;
  const { value } = card.fundsIn(contents);
  await card.repair(contents).catch(excuse);
  if (earlier.open) await conclude(visit, earlier);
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

async function change(visit: Visit, request: ChangeRequest): Promise<number> {
  const { session, ledger, reader, card, place, contents, open } = visit;
  const { operation, amount, id } = request;
  const plan = planOf(card, contents, request, open);
  session.checkpoint();
  const transaction = await ledger.begin({ reader, ...place, operation, amount, id, ...plan.intent });
  await plan.commit().catch((error: unknown) => fail(visit, transaction, error));
  await plan.finish().catch(excuse);
  await conclude(visit, { ...transaction, outcome: 'made' });
  return transaction.after;
}

async function serve(visit: Visit, request: PurseRequest): Promise<PurseResult> {
  const { card, contents, open, place } = visit;
  let reported = open;
  const settled = (): { settled?: Settled } => (reported ? { settled: reportOf(reported) } : {});
  try {
    const head = { uid: place.uid, operation: request.operation };
    if (request.operation === 'balance')
      return { ...head, balance: card.fundsIn(contents).value, repeated: false, ...settled() };
    const { amount, id } = request;
    const earlier = earlierTry(visit, request);
    if (earlier?.outcome === 'unknown') reported = earlier;
    else if (earlier === open) reported = undefined;
    // What cannot be known counts as made, so that nobody pays twice.
    const repeated = earlier !== undefined && earlier.outcome !== 'not-made';
    const balance = await (repeated ? repeat(visit, earlier) : change(visit, request));
    return { ...head, balance, amount, ...(id !== undefined && { id }), repeated, ...settled() };
  } catch (error) {
    throw error instanceof StrongLinkError ? error.adding('', settled()) : error;
  }
}

export function usePurse(session: TagSession, till: Till, request: PurseRequest): Promise<PurseResult> {
  const { ledger } = till;
  const card = new PurseCard(session, request.sector);
  const place = { uid: session.tag.uid, sector: request.sector };
  return ledger.visit(place, async () => {
    const contents = await card.read();
    const found = ledger.history.openAt(place);
    // The first look at the card tells most, so its verdict stands.
    if (found && !found.outcome) await ledger.note({ ...found, outcome: judge(found, contents) });
    return serve({ ...till, session, card, place, contents, open: ledger.history.openAt(place) }, request);
  });
}
