// What a row of the chip table may say. Rows are plain data; the module of each family works out the rest.
import type { LockBit, RoleRuns } from '../roles';

export interface Row {
  /** For people. */
  label: string;
  /** The `type` of its tag object, where that is not the row's key. */
  type?: string;
  /** The `chip` of its tag object, where `type` covers several. */
  name?: string;
  /** The `type` that release 1.0.0 gave it, where that differs. Filters that name it still let the tag through. */
  formerly?: string;
  /** The UID of a simulated one. */
  sampleUid: string;
  /** What other tools call it in their dumps. */
  files?: { flipper?: string; flipperPages?: number; proxmark?: string };
}

export interface ClassicRow extends Row {
  blocks: number;
  atqa: number;
  /** The usual one first. */
  saks: readonly number[];
}

export interface SmartcardRow extends Row {
  uidLengths: readonly number[];
  saks?: readonly number[];
}

export interface Type2Row extends Row {
  pages: number;
  /** Its answers to GET_VERSION, as hex. */
  versions?: readonly string[];
  /** The dynamic locks of pages 16 on. `bits` gives their places, unless those simply count up from 0. */
  lock?: { page: number; pagesPerBit: number; bits?: readonly number[] };
  /** The first of four pages: AUTH0, ACCESS, the password and its answer. */
  config?: number;
  /** The first of six pages: AUTH0, AUTH1 and a 3DES key that cannot be read. */
  desConfig?: number;
  counter?: number;
  /** Any further pages that are not the user's. */
  roles?: RoleRuns;
  /** A page that it answers beyond a gap, which tells it from other chips of its size. */
  island?: number;
  /** The size byte of the capability container, where its maker declares other than all user pages. */
  ccSize?: number;
  /** Pages 4 on, as hex, of a chip that leaves the factory formatted. */
  formatted?: string;
  /** More user pages, which no reader here can select. */
  hasSecondSector?: boolean;
}

export interface VicinityRow extends Row {
  /** The bytes after E0, each as `value/mask` in hex or as a plain value. The first row that fits counts. */
  uids: readonly string[];
  blocks?: number;
  /** 4 unless given. */
  blockSize?: number;
  /** A counter in the last block. */
  endsInCounter?: boolean;
  /** Blocks that are not plain data. */
  roles?: RoleRuns;
  /** Whether writes and locks need the option flag. Undefined where nobody knows. */
  optionFlag?: boolean;
  /** Two-byte block numbers: in the `extended` commands, or in every command, `flagged` as a protocol extension. */
  addressing?: 'extended' | 'flagged';
  /** How many blocks, from 0, take the lock command. All unless given. */
  lockable?: number;
  /** One read cannot cross a multiple of this. */
  sectorBlocks?: number;
  /** `readMany` alone, or `optional`: every command after the lock. */
  lacks?: 'readMany' | 'optional';
  /** Pages of 8 bytes in Infineon's own mode. */
  nativePages?: number;
}

export interface SmallRow extends Row {
  family: 'st' | 'at88rf020' | 'shc1102';
  blockSize: number;
  blocks: number;
  roles: RoleRuns;
  lockBits: readonly LockBit[];
  /** The value of a lock bit that locks. */
  lockedWhen: boolean;
  password?: { block: number; length: number };
  /** ST: the top six bits of the UID's third byte. */
  codes?: readonly number[];
  /** ST: the block that holds the lock bits, outside the memory. The SR176 has none, and commands of its own. */
  systemBlock?: number;
}
