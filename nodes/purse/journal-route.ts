import type { NodeAPI } from 'node-red';
import { journalCsv } from '../../src/operations/purse/journal-csv';
import { routerOf } from '../admin/route';
import { withLedger } from './ledger-lease';

export interface JournalExport {
  csv: string;
  count: number;
  open: number;
}

/** It tells who paid what, so a user who may only read is not given it. */
export function addJournalRoute(RED: NodeAPI): void {
  routerOf(RED)('get', 'purse/journal', 'write', () =>
    withLedger(RED, async (lease): Promise<JournalExport> => {
      const { all, openCount } = (await lease.get()).history;
      return { csv: await journalCsv(all), count: all.length, open: openCount };
    }),
  );
}
