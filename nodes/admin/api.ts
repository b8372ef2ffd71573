// What the admin routes and comms messages carry. Shared by the runtime and the page.
import type { UnknownBytes } from '../../src/formats/dump/blocks';
import type { NdefRecord } from '../../src/formats/ndef/record';
import type { TraceEntry } from '../../src/link/trace';
import type { MapBlock } from '../../src/operations/memory-map';
import type { Tag } from '../../src/tags/tag';
import type { Problem, ReaderSummary, Refusal } from '../common/answers';

/** Comms messages reach every editor that is logged in, so they never carry keys, tag memory or frames. */
export const LIVE_TOPIC = 'stronglink/live';
export const PROGRESS_TOPIC = 'stronglink/progress';

/** ms for which a reader is watched after a sidebar last asked. */
export const LEASE_TIME = 5000;
export const MAX_TRACE_ROWS = 300;

export type { Problem, ReaderSummary, Refusal };

export interface Detected {
  model: string;
  baud: number | null;
  firmware?: string;
  tags: Tag[];
}

export interface Arrival {
  time: number;
  tag: Tag;
}

export interface LiveView extends ReaderSummary {
  tags: Tag[];
  /** Newest first. */
  arrivals: Arrival[];
  /** Whether an editor is writing to each tag that is tapped. */
  hasSeries: boolean;
  /** Of a simulated reader: what lies on it, whether or not the reader sees it. */
  placed?: { uid: string; tagType: string }[];
}

/** One exchange, or a number of looks that found nothing new. */
export type TraceRow = { id: number } & (TraceEntry | { time: number; idlePolls: number });

export interface Progress {
  /** Chosen by the page that asked. */
  job: string;
  done: number;
  total: number;
}

export type NdefView = { records: NdefRecord[]; capacity: number; writable: boolean } | { formatted: false };

export type PurseView = { sector: number } & ({ balance: number; needsRepair: boolean } | Refusal);

export interface TagContents {
  tag: Tag;
  /** Of the chip, where its memory shows which it is. */
  label?: string;
  memory: { blocks: MapBlock[] } | Refusal;
  /** Absent where the tag or the reader has no NDEF. */
  ndef?: NdefView | Refusal;
  purses: PurseView[];
}

export interface Download {
  filename: string;
  base64: string;
  /** The unknown bytes that this format shows as zeros. */
  unknown: UnknownBytes[];
}
