// Block-level access to one selected tag. These send what they are told: src/operations checks and verifies.
import type { Failure } from '../link/failure';
import type { SystemInfo } from '../protocol/system-info';
import type { ClassicType, SectorKey } from '../tags/classic';
import type { Layout } from '../tags/layout';
import type { SmallChip } from '../tags/small-chips';
import type { Tag } from '../tags/tag';
import type { Type2Chip } from '../tags/type2';

export type Read = Promise<Buffer | Failure>;
/** Undefined means accepted. */
export type Done = Promise<Failure | undefined>;
/** A Buffer is what the reader read back by itself. */
export type Written = Promise<Buffer | Failure | undefined>;

export interface ClassicAccess {
  type: ClassicType;
  /** False when the card may be smaller than `type`. */
  sizeIsCertain: boolean;
  /** A likely cause of a failed login, other than the key. */
  loginCaveat?: string;
  login(block: number, key: SectorKey): Done;
  read(block: number): Read;
  write(block: number, data: Buffer): Written;
  /** A number is the new value, read back by the reader. */
  changeValue(
    direction: 'increment' | 'decrement',
    block: number,
    amount: number,
  ): Promise<number | Failure | undefined>;
  /** Within one sector. */
  copyValue?(block: number, to: number): Done;
}

export interface PageAccess {
  /** Present when the tag has named itself. */
  chip?: Type2Chip;
  /** The tag gave its version, and no row has it. */
  isUnlisted?: boolean;
  /** One page or four. Four wrap round at the end of the memory. */
  read(page: number): Read;
  write(page: number, data: Buffer): Written;
  /** Whether a refusal is the reader's own, for a page that its firmware does not reach. */
  isOutOfReach?(refusal: Failure): boolean;
  ultralightC?: {
    login(key: Buffer): Done;
    changeKey(key: Buffer): Done;
  };
  /** The password of an NTAG. */
  givePassword?(password: Buffer): Done;
}

export type VicinityByte = 'afi' | 'dsfid';

export interface VicinityAccess {
  /** As last reported; `refreshInfo` asks again. */
  info: SystemInfo;
  /** Whether blocks may have any size, and numbers past 255. */
  passesThrough?: boolean;
  refreshInfo(): Promise<SystemInfo | Failure>;
  read(block: number, count: number): Read;
  write(block: number, data: Buffer): Written;
  lock(block: number): Done;
  /** A byte for each block. */
  security(block: number, count: number): Read;
  writeByte(which: VicinityByte, value: number): Done;
  lockByte(which: VicinityByte): Done;
}

/** A small memory that is read and written one block at a time. */
export interface SimpleAccess {
  chip: Layout & Partial<SmallChip>;
  read(block: number): Read;
  write(block: number, data: Buffer): Written;
  login?(password: Buffer): Done;
  /** `block` is the whole block that holds the lock bits, as it should become. */
  writeLockBits?(block: Buffer): Done;
}

export interface ApduAccess {
  /** Starts the session. */
  open(): Done;
  /** Never resent: a lost reply is a Failure with `isLost`. After a Failure, reselect and open again. */
  exchange(apdu: Buffer): Read;
}

export interface CardAccess {
  classic?: ClassicAccess;
  pages?: PageAccess;
  vicinity?: VicinityAccess;
  simple?: SimpleAccess;
  apdu?: ApduAccess;
}

export interface Card extends CardAccess {
  tag: Tag;
  /** Selects the tag again after a Failure, which ends any login. Throws NO_TAG or WRONG_TAG if it has gone. */
  reselect(): Promise<void>;
  /** Present where commands name no tag: throws as `reselect` does unless this tag is still the one that answers. */
  confirm?(): Promise<void>;
}
