// The answers of admin routes that every dialog needs.
import type { ErrorCode } from '../../src/base/errors';
import type { Counters } from '../../src/link/line-record';

export interface Problem {
  code: ErrorCode;
  message: string;
}

/** Every route answers with its result or with this, under status 200: a missing tag is no HTTP fault. */
export interface Refusal {
  error: Problem;
}

export interface ReaderSummary {
  id: string;
  name: string;
  port: string;
  phase: 'idle' | 'connecting' | 'ready' | 'down' | 'misconfigured';
  model?: string;
  baud?: number | null;
  firmware?: string;
  /** Why it is down or misconfigured. */
  problem?: Problem;
  /** The reader's own answer contradicts its settings. */
  warning?: string;
  counters?: Counters;
  /** Of a simulated reader: the types of tag that can be placed. */
  tagTypes?: string[];
}
