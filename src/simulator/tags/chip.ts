import { fromHex } from '../../base/bytes';
import { badInput } from '../../base/errors';
import { CHIP_BY_ID } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { describeChip, describeTag, type Tag, type Technology } from '../../tags/tag';
import { technologyOf, type SimulatedTagType } from '../tag-types';

/** A tag as tests and flows see it. All but `tag` is live: it can be read, and changed behind the reader's back. */
export interface SimulatedTag {
  readonly tag: Tag;
  readonly tagType: SimulatedTagType;
  /** On a smartcard, the NDEF file. */
  readonly memory: Buffer;
  readonly blockSize: number;
  /** ISO 15693. */
  afi?: number;
  dsfid?: number;
  afiLocked?: boolean;
  dsfidLocked?: boolean;
  readonly locked?: boolean[];
  /** ISO 15693: whether changes need the option flag, refuse it, or (undefined) take either. */
  optionFlag?: boolean;
  /** ISO 14443A. */
  atqa?: number;
  sak?: number;
  /** Ultralight C: RndB for every login, in place of a random one. */
  challenge?: Buffer;
  /** ST chips: block 255. */
  readonly systemBlock?: Buffer;
  /** Smartcards: the Type 4 application. */
  readonly application?: { isInstalled: boolean; readonly capabilityContainer: Buffer };
  /** Mifare Plus. */
  securityLevel?: number;
}

export abstract class Chip implements SimulatedTag {
  readonly memory: Buffer;
  readonly technology: Technology;
  readonly uidBytes: Buffer;
  /** A fault: changes are acknowledged, but not stored. */
  ignoresWrites = false;

  constructor(
    readonly tagType: SimulatedTagType,
    readonly uid: string,
    readonly blockSize: number,
    readonly blockCount: number,
  ) {
    this.memory = Buffer.alloc(blockSize * blockCount);
    this.technology = technologyOf(tagType);
    this.uidBytes = fromHex(uid);
  }

  get tag(): Tag {
    if (this.tagType === 'iso14443b') return describeTag(this.uid, this.technology, 'unknown');
    return describeChip(this.uid, CHIP_BY_ID[this.tagType]);
  }

  /** Forgets all that a tag forgets when it loses power. */
  abstract reset(): void;

  /** Writes the UID into the blocks that hold it. */
  stampUid(): void {}

  /** Bytes that the image does not know keep their factory values. */
  load(image: TagImage): void {
    const fits = image.blockSize === this.blockSize && image.data.length <= this.memory.length;
    if (!fits || image.technology !== this.technology) {
      throw badInput(
        `The dump does not fit a tag of type ${this.tagType}. Leave tagType out, or correct it.`,
      );
    }
    image.data.forEach((byte, at) => {
      if (image.known[at]) this.memory[at] = byte;
    });
    if (image.uid !== this.uid) this.stampUid();
  }

  /** A view of the memory, not a copy. */
  protected block(number: number): Buffer {
    return this.memory.subarray(number * this.blockSize, (number + 1) * this.blockSize);
  }

  /** Every lasting change goes through here. The result is the tag's acknowledgement. */
  protected commit(change: () => unknown): true {
    if (!this.ignoresWrites) change();
    return true;
  }

  protected store(number: number, data: ArrayLike<number>): true {
    return this.commit(() => this.block(number).set(data));
  }
}
