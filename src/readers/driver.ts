import type { Channel } from '../link/channel';
import type { Failure } from '../link/failure';
import type { Line } from '../link/line';
import type { Command, Protocol } from '../protocol/command';
import type { Reply } from '../protocol/framing/framing';
import type { DetectedModel } from '../protocol/models';
import type { Tag } from '../tags/tag';
import type { LedState } from './capabilities';
import type { Card } from './card';
import type { PinLevels } from './pins';
import type { ReaderSettings } from './settings';

/** A driver is asked only for the signals that its model's capabilities list. */
export interface Signals {
  led?(state: LedState): Promise<unknown>;
  beep?(milliseconds: number): Promise<unknown>;
  pins?(levels: PinLevels): Promise<unknown>;
  antenna?(on: boolean): Promise<unknown>;
  reset?(): Promise<unknown>;
}

/** Told the UIDs found so far, after each technology of a search. It may throw, to end the search. */
export type SearchProgress = (uids: readonly string[]) => void;

export interface Selection {
  uid?: string;
  /** The tag will be changed, so make sure that no other is hiding beside it. */
  forChange?: boolean;
  /** A miss is not final, so a slow search can be left to the polls. */
  canWait?: boolean;
  onProgress?: SearchProgress;
}

/** Waits this many ms, or fewer if the reader is wanted for something else. */
export type Pause = (milliseconds: number) => Promise<unknown>;

/** A command of the user's own. */
export interface RawCommand {
  code: number;
  data: Buffer;
  /** Its row in the table, if it has one. */
  row?: Command;
  /** Whether the user called it by name, rather than by code. */
  isNamed: boolean;
}

/** One family of readers, on one connection. */
export interface Driver {
  readonly model: DetectedModel;
  readonly firmware?: string;
  /** For the user to read: the reader's own answer contradicts its settings. */
  readonly warning?: string;
  /** It looks for one technology at a time. */
  readonly hasModes?: boolean;
  readonly channel: Channel;
  readonly signals: Signals;
  /** A poll. It covers every tag that the last one saw, and may leave new ones for the next. */
  look(pause?: Pause): Promise<Tag[]>;
  /**
   * A complete look: it covers every technology and leaves no tag for the next. Later looks cover all that it saw.
   * Absent where every look is complete.
   */
  survey?(onProgress?: SearchProgress): Promise<Tag[]>;
  /** Every tag that can be found, where that takes more than a look. */
  inventory?(onProgress?: SearchProgress): Promise<Tag[]>;
  /** Throws TagAbsent. */
  select(selection: Selection): Promise<Card>;
  /** Follows what the command does to the reader, so that everything else works afterwards. */
  runRaw(command: RawCommand): Promise<Reply | Failure>;
  /** Asks something that is always answered, and leaves a login or APDU session as it is. */
  ping(): Promise<unknown>;
  /** Leaves the reader as other software expects to find it. */
  release?(): Promise<void>;
}

/** What the reader has been told, and must be told again after a reconnection. */
export interface KeptState {
  antennaOn: boolean;
  deviceId: number;
  /** The rate to work at, once a command has overruled the settings. */
  baud?: number;
  /** Tags that we silenced during an inventory and have yet to wake. */
  quietTags: Set<string>;
  /** How often, and when last, the reader has ignored each command that it may lack. */
  silences: Map<string, { count: number; lastAt: number } | 'answered'>;
}

export interface DriverContext {
  line: Line;
  settings: ReaderSettings;
  kept: KeptState;
}

export interface Family {
  protocol: Protocol;
  /** Present where the host sets the rate: the one that the reader starts at. */
  powerUpRate?: number;
  /** Harmless to readers of every family. True only for a positive answer, with or without a tag. */
  probe(context: DriverContext, patience: number): Promise<boolean>;
  /** Sets up a reader that has just answered the probe. */
  connect(context: DriverContext): Promise<Driver>;
}
