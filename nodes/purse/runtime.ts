import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Node, NodeAPI } from 'node-red';
import { messageOf } from '../../src/base/errors';
import { isPlainObject } from '../../src/base/parse-values';
import { formatId, ID_FORMATS } from '../../src/formats/tag-id';
import { usePurse, type PurseRequest } from '../../src/operations/purse/purse';
import { withTag } from '../../src/operations/with-tag';
import { registerAction, type Action } from '../common/action-node';
import { isDeploying } from '../common/deploys';
import { refuseResting } from '../common/resting';
import { loginTargetOf } from '../common/target';
import { purseSpec } from './fields';
import { addJournalRoute } from './journal-route';
import { leaseLedger, withLedger } from './ledger-lease';

type PurseAction = Action<typeof purseSpec.fields>;

/** A watch node's `id` is the card's own number. As a transaction's, it would make every tap but the first free. */
function holdsTagId(payload: unknown): boolean {
  if (!isPlainObject(payload) || !('event' in payload)) return false;
  const { uid, id } = payload;
  if (typeof uid !== 'string' || !/^([0-9A-F]{2}){1,10}$/.test(uid)) return false;
  return ID_FORMATS.some((format) => formatId(uid, format) === id);
}

function requestOf({ input, msg }: PurseAction): PurseRequest {
  const operation = input.get('operation');
  const sector = input.get('sector');
  if (operation === 'balance') return { operation, sector };
  const id = input.find('transactionId') ?? (holdsTagId(msg.payload) ? undefined : input.find('id'));
  if (operation === 'create')
    return { operation, sector, id, amount: input.find('amount') ?? 0, confirm: input.get('confirm') };
  const amount = input.get('amount');
  const minimum = operation === 'debit' ? input.get('minimum') : undefined;
  refuseResting(msg);
  return { operation, sector, id, amount, minimum };
}

/** A long journal takes a moment to read, which must not be while the first card waits. */
function keepLedgerOpen(RED: NodeAPI, node: Node): void {
  const complain = (error: unknown): void => node.warn(messageOf(error));
  try {
    const lease = leaseLedger(RED);
    lease.get().catch(complain);
    node.on('close', (done: () => void) => void lease.release().then(() => done()));
  } catch (error) {
    complain(error);
  }
}

export function register(RED: NodeAPI): void {
  addJournalRoute(RED);
  registerAction(
    RED,
    purseSpec,
    (action) => {
      const { reader } = action;
      const request = requestOf(action);
      const target = loginTargetOf(action);
      const intent = request.operation === 'balance' ? 'read' : 'change';
      return withLedger(RED, (lease) => {
        const serving = withTag(reader, target, intent, async (session) =>
          usePurse(session, { ledger: await lease.get(), reader: reader.name, isDeploying, told }, request),
        );
        // The result leaves the node in the turn in which it comes.
        const told: Promise<unknown> = Promise.allSettled([serving]).then(() => nextTurn());
        return serving;
      });
    },
    { onStart: (node) => keepLedgerOpen(RED, node) },
  );
}
