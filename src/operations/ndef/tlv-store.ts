// The message of a Type 2, Type 5 or Classic tag.
import { NO_BYTES } from '../../base/bytes';
import { badData } from '../../base/errors';
import { encodeNdefTlv, findNdefTlv, ndefTlvSize, readNdefTlv, tlvCapacity } from '../../formats/ndef/tlv';
import { writeInOrder, type BlockWrite } from '../blocks';
import type { DataArea } from './data-area';
import { notFormatted, type NdefStore } from './store';

async function commit(area: DataArea, writes: BlockWrite[]): Promise<void> {
  const { limit } = area.map;
  const beyond = limit && writes.find(({ block }) => block > area.blockAt(limit.size - 1));
  if (beyond) await limit.refuse(beyond.block);
  const obstacle = await area.map.findObstacle(writes.map(({ block }) => block));
  if (obstacle) throw obstacle;
  await writeInOrder(area.session, writes);
}

class TlvStore implements NdefStore {
  readonly capacity: number;

  constructor(
    private readonly area: DataArea,
    private readonly slots: number[],
    private readonly room = slots.filter((slot) => slot < (area.map.limit?.size ?? Infinity)).length,
    readonly whyNoLarger?: string,
  ) {
    this.capacity = tlvCapacity(room);
  }

  /** For an area whose last bytes take no new message. One that is there already can still be read. */
  shortenedBy(bytes: number, why: string): NdefStore {
    return new TlvStore(this.area, this.slots, this.slots.length - bytes, why);
  }

  async checkLimit(length: number): Promise<void> {
    const { area, slots } = this;
    if (length > tlvCapacity(slots.length)) return;
    const { length: size } = encodeNdefTlv(Buffer.alloc(length), slots.length);
    await area.map.limit?.refuse(area.blockAt(slots[size - 1]));
  }

  async isWritable(): Promise<boolean> {
    return !(await this.area.map.findObstacle([this.area.blockAt(this.slots[1])]));
  }

  async read(): Promise<Buffer> {
    return (await this.area.parse(({ loaded }) => readNdefTlv(loaded, this.slots))).message;
  }

  /** One byte decides what a reader sees: the first of the length. It is zero while the rest changes. */
  async write(message: Buffer): Promise<void> {
    const { area, slots } = this;
    await this.oldSize();
    const tlv = encodeNdefTlv(message, this.room);
    const emptied = area.patched(slots[1], 0);
    const writes = await area.plan(slots, tlv);
    const body = writes.filter(({ block }) => block !== emptied.block);
    if (body.length === 0) return commit(area, writes);
    const head = writes.find(({ block }) => block === emptied.block) ?? area.patched(slots[1], tlv[1]);
    await commit(area, [...(emptied.isChange ? [emptied] : []), ...body, head]);
  }

  /** In rising order, the length goes before any of the message does. */
  async erase(): Promise<void> {
    const { area, slots } = this;
    const empty = encodeNdefTlv(NO_BYTES, slots.length);
    const size = Math.max(empty.length, Math.min(((await this.oldSize()) ?? 0) + 1, this.room));
    await commit(area, await area.plan(slots, Buffer.concat([empty], size)));
  }

  private async oldSize(): Promise<number | undefined> {
    return (await this.area.parse(({ loaded }) => ndefTlvSize(loaded, this.slots))).size;
  }
}

export async function openTlvStore(area: DataArea): Promise<TlvStore> {
  const { slots, found } = await area.parse(findNdefTlv);
  if (!found) throw notFormatted();
  return new TlvStore(area, slots);
}

/** Puts an empty message after the control TLVs, and then makes the writes that announce it. */
export async function startMessage(area: DataArea, announce: BlockWrite[] = []): Promise<void> {
  const { slots } = await area.parse(findNdefTlv);
  if (slots.length < 2) throw badData('The control TLVs of this tag leave no room for a message.');
  const writes = await area.plan(slots, encodeNdefTlv(NO_BYTES, slots.length));
  // Backwards, so that the type byte never stands before an old byte that would pass for its length.
  await commit(area, [...writes.reverse(), ...announce]);
}
