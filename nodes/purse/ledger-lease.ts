import type { NodeAPI } from 'node-red';
import { Ledger } from '../../src/operations/purse/ledger';
import { Shared, type Lease } from '../../src/store/shared';
import { storedFile } from '../common/user-dir';

const JOURNAL = 'purse.journal';

const ledgers = new Shared<Ledger>((ledger) => ledger.close());

/** All purse nodes share one journal, so that a retry at any of them finds the first try. */
export function leaseLedger(RED: NodeAPI): Lease<Ledger> {
  const file = storedFile(RED, JOURNAL);
  return ledgers.lease(file, () =>
    Ledger.open(file, { warn: (text) => RED.log.warn(`[stronglink-purse] ${text}`) }),
  );
}

export async function withLedger<T>(RED: NodeAPI, work: (lease: Lease<Ledger>) => Promise<T>): Promise<T> {
  const lease = leaseLedger(RED);
  try {
    return await work(lease);
  } finally {
    await lease.release();
  }
}
