import type { ChipId } from './chip-facts';
import type { TagType, Technology } from './tag';

/** A tag's memory as a dump holds it. */
export interface TagImage {
  technology: Technology;
  /** `unknown` for a chip that matches no row. */
  type: TagType;
  /** Its row, unless that is the first of its type, or an ISO 15693 UID names it. */
  chip?: ChipId;
  /** As in the tag object. A raw ISO 15693 dump has none. */
  uid?: string;
  blockSize: number;
  /** Whole blocks. An unknown byte is zero here. */
  data: Buffer;
  /** One entry for each byte of `data`. */
  known: boolean[];
  atqa?: number;
  sak?: number;
  afi?: number;
  dsfid?: number;
  /** ISO 15693 only, one entry a block: other tags keep their lock bits in `data`, or in `system`. */
  locked?: boolean[];
  /** The system block of an ST tag, which lies outside its memory. */
  system?: Buffer;
  /** The file does not prove that it is of this chip, so nothing permanent may come from it. */
  isGuess?: boolean;
  /** What else the file may be. The tag on the reader settles it. */
  alternatives?: TagImage[];
}
