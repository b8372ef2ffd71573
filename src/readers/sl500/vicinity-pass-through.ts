// ISO 15693 frames of our own, for what the reader's commands cannot say: other block sizes, and blocks past 255.
import type { Channel } from '../../link/channel';
import { failed, Failure, failureOf } from '../../link/failure';
import {
  sl500Commands as commands,
  SL500_READ_FAILED,
  SL500_WRITE_FAILED,
} from '../../protocol/commands/sl500';
import { transceiveToRead } from '../../protocol/commands/sl500-iso15693';
import { longUid } from '../../protocol/fields';
import { decodeTagInfo, type SystemInfo } from '../../protocol/system-info';
import { ONE_BYTE_BLOCKS, type VicinityChip } from '../../tags/vicinity';
import type { Done, Read } from '../card';

export type Addressing = VicinityChip['addressing'];

const FLAG = { highRate: 0x02, extension: 0x08, addressed: 0x20, option: 0x40 };
const CODE = { read: 0x20, write: 0x21, lock: 0x22, readMany: 0x23, systemInfo: 0x2b, security: 0x2c };
/** Added to a code, it gives the extended command, whose numbers take two bytes. */
const EXTENDED = 0x10;
/** DSFID, AFI, size and IC reference. */
const ALL_INFO = 0x0f;
/** Bytes of data that fit in one of the reader's replies. */
const LONGEST_READ = 240;

function lowFirst(value: number, width: number): number[] {
  return [value & 0xff, value >> 8].slice(0, width);
}

export class PassThrough {
  private readonly flags: number;

  constructor(
    private readonly channel: Channel,
    private readonly uid: string,
    private readonly addressing: Addressing,
  ) {
    this.flags = FLAG.highRate | FLAG.addressed | (addressing === 'flagged' ? FLAG.extension : 0);
  }

  /** Whether these blocks have numbers of two bytes. */
  isWide(block: number, count = 1): boolean {
    return this.addressing === 'flagged' || block + count > ONE_BYTE_BLOCKS;
  }

  /** An answer with the tag's UID in its place also shows that the firmware passes frames on as they are. */
  async info(): Promise<SystemInfo | Failure> {
    // The extended command has its parameter before the UID.
    const head = this.addressing === 'extended' ? [CODE.systemInfo + EXTENDED, ALL_INFO] : [CODE.systemInfo];
    const answer = await this.ask(Buffer.of(this.flags, ...head, ...longUid.encode(this.uid)));
    if (failed(answer)) return answer;
    const info = decodeTagInfo(answer, this.addressing ? 2 : 1);
    return info?.uid === this.uid ? info : this.refusal(SL500_READ_FAILED);
  }

  /** May give fewer blocks than were asked for. */
  read(block: number, most: number, blockSize: number): Read {
    const count = Math.min(most, Math.floor(LONGEST_READ / blockSize));
    const frame = count === 1 ? this.frame(CODE.read, block) : this.frame(CODE.readMany, block, count);
    return this.ask(frame, count * blockSize);
  }

  security(block: number, count: number): Read {
    return this.ask(this.frame(CODE.security, block, count), count);
  }

  write(block: number, data: Buffer, withOption: boolean): Done {
    return this.change(Buffer.concat([this.frame(CODE.write, block), data]), withOption);
  }

  lock(block: number, withOption: boolean): Done {
    return this.change(this.frame(CODE.lock, block), withOption);
  }

  private frame(code: number, block: number, count?: number): Buffer {
    const isWide = this.isWide(block, count);
    const isExtended = isWide && this.addressing !== 'flagged';
    const countWidth = isExtended || (isWide && code === CODE.security) ? 2 : 1;
    return Buffer.of(
      this.flags,
      isExtended ? code + EXTENDED : code,
      ...longUid.encode(this.uid),
      ...lowFirst(block, isWide ? 2 : 1),
      ...(count === undefined ? [] : lowFirst(count - 1, countWidth)),
    );
  }

  private async ask(data: Buffer, length?: number): Read {
    const answer = await this.channel.ask(transceiveToRead, { data });
    if (failed(answer)) return answer;
    const isWhole = answer.data[0] === 0 && (length === undefined || answer.data.length === length + 1);
    return isWhole ? answer.data.subarray(1) : this.refusal(SL500_READ_FAILED);
  }

  private async change(frame: Buffer, withOption: boolean): Done {
    const data = Buffer.of(frame[0] | (withOption ? FLAG.option : 0), ...frame.subarray(1));
    const answer = await this.channel.ask(commands.transceive, { data });
    return failed(answer) || answer.data[0] === 0 ? failureOf(answer) : this.refusal(SL500_WRITE_FAILED);
  }

  /** A tag's error gets the status that the reader's own commands give it. */
  private refusal(status: number): Failure {
    return new Failure(this.channel.protocol, status);
  }
}
