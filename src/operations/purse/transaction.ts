// One change to a purse, as the journal holds it. docs/purse-formats.md describes each property.
export const PURSE_OPERATIONS = ['balance', 'create', 'credit', 'debit'] as const;
export type ChangeName = Exclude<(typeof PURSE_OPERATIONS)[number], 'balance'>;
export type Verdict = 'made' | 'not-made' | 'unknown';

export interface Place {
  uid: string;
  sector: number;
}

/** What a credit or debit must remember to recognise its own work on the card. */
export interface MoveClues {
  /** Of the blocks that held the balance before. */
  marks: number[];
  /** It is known to have ended before it came to the backup. */
  stopped?: true;
}

/** The same for a create. Blocks are remembered by digest, since they may hold anything. */
export interface CreateClues {
  serial: string;
  /** The two value blocks, as they were found and as they were to become. */
  values: string[];
  /** The third block, if the sector held data. */
  replaces?: string;
}

export interface Transaction extends Place {
  /** Gives the order. `time` is for people only, as a Pi's clock may be anything. */
  n: number;
  time: string;
  reader: string;
  operation: ChangeName;
  amount: number;
  id?: string;
  before?: number;
  after: number;
  outcome?: Verdict;
  /** Present until the outcome has been passed on. A purse has one open transaction at most. */
  open?: MoveClues | CreateClues;
}

export type Settled = Pick<Transaction, 'operation' | 'amount' | 'id' | 'outcome'>;

export function reportOf({ operation, amount, id, outcome }: Transaction): Settled {
  return { operation, amount, ...(id !== undefined && { id }), outcome };
}

export function closed(transaction: Transaction, outcome = transaction.outcome): Transaction {
  return { ...transaction, outcome, open: undefined };
}
