import { range } from '../../base/bytes';
import type { NeedsMore, TlvArea } from '../../formats/ndef/tlv';
import type { BlockWrite } from '../blocks';
import type { TagSession } from '../with-tag';
import type { Obstacle } from '../../memory/write-checks';

export interface AreaMap {
  /** The blocks that the area runs through. */
  blocks: number[];
  /** Bytes in them before the area starts. */
  skip: number;
  size: number;
  /** The first of the blocks, where they have been read already. */
  head: Buffer;
  origin?: number;
  /** Blocks that one read gives for the price of one. */
  readAhead?: number;
  /** Where only the first `size` bytes of the area may be written. `refuse` throws why not up to `block`. */
  limit?: { size: number; refuse(block: number): Promise<never> | never };
  findObstacle(blocks: number[]): Promise<Obstacle>;
}

function needsMore(answer: object): answer is NeedsMore {
  return 'needs' in answer;
}

/** The run of bytes that holds a tag's TLVs. It is read from its start, and only as far as needed. */
export class DataArea {
  private held: Buffer;
  private readonly blockSize: number;

  constructor(
    readonly session: TagSession,
    readonly map: AreaMap,
  ) {
    this.held = map.head;
    this.blockSize = session.memory().blockSize;
  }

  blockAt(offset: number): number {
    return this.map.blocks[this.indexAt(offset)];
  }

  /** Reads on until a parser has enough. */
  async parse<T extends object>(parser: (area: TlvArea) => T | NeedsMore): Promise<T> {
    const { skip, size, origin } = this.map;
    for (;;) {
      const answer = parser({ loaded: this.held.subarray(skip, skip + size), size, origin });
      if (!needsMore(answer)) return answer;
      await this.loadThrough(this.indexAt(answer.needs - 1));
    }
  }

  /**
   * The writes that put `bytes` into the first of `slots`. Later slots in those blocks become zero, and bytes
   * that are no slots stay. A block that is known to be right is left out.
   */
  async plan(slots: number[], bytes: Buffer): Promise<BlockWrite[]> {
    const { blockSize, map } = this;
    const places = new Map(slots.map((slot, at) => [slot + map.skip, at]));
    const writes: BlockWrite[] = [];
    for (const index of new Set(slots.slice(0, bytes.length).map((slot) => this.indexAt(slot)))) {
      const addresses = range(index * blockSize, blockSize);
      let old = this.held.subarray(addresses[0], addresses[0] + blockSize);
      if (old.length === 0 && !addresses.every((address) => places.has(address))) {
        old = await this.session.memory().read(map.blocks[index], 1);
      }
      const byteAt = (address: number, at: number): number => {
        const place = places.get(address);
        return place === undefined ? old[at] : (bytes[place] ?? 0);
      };
      const data = Buffer.from(addresses.map(byteAt));
      if (!data.equals(old)) writes.push({ block: map.blocks[index], data });
    }
    return writes;
  }

  /** The block at an offset as it was read, with one byte changed. */
  patched(offset: number, byte: number): BlockWrite & { isChange: boolean } {
    const start = this.indexAt(offset) * this.blockSize;
    const data = Buffer.from(this.held.subarray(start, start + this.blockSize));
    const isChange = data[offset + this.map.skip - start] !== byte;
    data[offset + this.map.skip - start] = byte;
    return { block: this.blockAt(offset), data, isChange };
  }

  private indexAt(offset: number): number {
    return Math.floor((offset + this.map.skip) / this.blockSize);
  }

  private async loadThrough(last: number): Promise<void> {
    const { blocks, readAhead = 1 } = this.map;
    for (
      let next = this.held.length / this.blockSize;
      next <= last;
      next = this.held.length / this.blockSize
    ) {
      this.session.progress(next, last + 1);
      const most = Math.min(Math.max(last + 1 - next, readAhead), blocks.length - next);
      this.held = Buffer.concat([this.held, await this.session.memory().read(blocks[next], most)]);
    }
  }
}
