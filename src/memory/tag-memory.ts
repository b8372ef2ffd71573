import type { RecentMap } from '../base/recent-map';
import type { Capabilities } from '../readers/capabilities';
import type { Card } from '../readers/card';
import type { AccessPreset } from '../tags/access-bits';
import type { KeyType, SectorKey } from '../tags/classic';
import type { Layout } from '../tags/layout';
import type { Type2Chip } from '../tags/type2';
import type { StrongLinkError } from '../base/errors';

export interface KeyChoice {
  /** Keys and passwords of any length. Empty means the well-known ones. */
  keys: readonly Buffer[];
  /** The one of `keys` that came with the message. */
  own?: Buffer;
  keyType?: KeyType;
}

export interface KeyChange {
  /** Classic: any block of the sector. */
  block?: number;
  /** Key A of a Classic, or the only key of another tag. */
  key?: Buffer;
  keyB?: Buffer;
  access?: AccessPreset;
}

/** For a block at or past `TagMemory.reach`. */
export function outOfReach(context: MemoryContext, block: number): StrongLinkError {
  return context.readerCannot(`address block ${block} of this tag`, (can) => can.passThrough);
}

export interface Locks {
  states(block: number, count: number): Promise<boolean[]>;
  /** Refuses, before locking anything, blocks that have no lock or only a shared one. */
  lock(block: number, count: number): Promise<void>;
}

/** The memory of any tag, on any reader. It logs in, recovers and verifies; failures are StrongLinkErrors. */
export interface TagMemory {
  readonly blockSize: number;
  /** How many blocks this reader can address on this tag, where a tag may have more. */
  readonly reach?: number;
  /** The whole map. Finding it can take exchanges, so prefer `layoutThrough`. */
  layout(): Promise<Layout>;
  /** A map that is right up to `last`, and ends before it if the tag does. `mustExist` tests an assumed size. */
  layoutThrough(last: number, mustExist: boolean): Promise<Layout>;
  /** From one to `most` blocks: as many as one exchange gives. */
  read(block: number, most: number): Promise<Buffer>;
  /** Throws if these bytes would harm the tag, or cannot take effect. */
  vet?(block: number, data: Buffer): Promise<void> | void;
  /** Resolves once the block is verified. It does not ask for `confirm`: that is the caller's duty. */
  write(block: number, data: Buffer): Promise<void>;
  readonly locks?: Locks;
  /** Gives the first block and the number of blocks that hold the key. */
  changeKey?(change: KeyChange): Promise<{ block: number; count: number }>;
}

/** What earlier operations on a reader have found out. It only ever saves exchanges. */
export interface Hints {
  sectorKeys: RecentMap<string, SectorKey>;
  chips: RecentMap<string, Type2Chip>;
}

export interface MemoryContext {
  card: Card;
  intent: 'read' | 'change';
  keys: KeyChoice;
  hints: Hints;
  /** Throws if the flow is being stopped. Call it only where no change is left unsettled. */
  checkpoint(): void;
  /** The UNSUPPORTED error for something that this reader lacks. */
  readerCannot(what: string, can: (capabilities: Capabilities) => boolean): StrongLinkError;
}
