// One visit of a card: settle what was left open, and then make the change unless it has been made.
import { badInput, StrongLinkError } from '../../base/errors';
import { fundsOf } from '../../formats/purse';
import type { TagSession } from '../with-tag';
import { PurseCard } from './card';
import { change, conclude, repeat, type Till, type Visit } from './change';
import type { ChangeRequest } from './plans';
import { reportOf, type Settled, type Transaction } from './transaction';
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
  return ledger.visit(place, async (afterwards) => {
    const contents = await card.read();
    const found = ledger.history.openAt(place);
    // The first look at the card tells most, so its verdict stands.
    if (found && !found.outcome) await ledger.note({ ...found, outcome: judge(found, contents) });
    const visit = { ...till, session, card, place, contents, open: ledger.history.openAt(place) };
    afterwards(() => conclude(visit));
    return serve(visit, request);
  });
}
