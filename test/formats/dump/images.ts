import { range } from '../../../src/base/bytes';
import { CHIPS, chipOf } from '../../../src/tags/chips';
import { isTrailer } from '../../../src/tags/classic';
import type { TagImage } from '../../../src/tags/image';
import { hex } from '../support';

/** A UID with both its check bytes. */
export const TYPE2_HEAD = '0401028F 03040506 04';

function patterned({ technology, type, id }, uid, blockSize, blockCount, head = ''): TagImage {
  const data = Buffer.from(range(0, blockSize * blockCount).map((at) => (at * 7) & 0xff));
  hex(head).copy(data);
  const chip = technology === 'iso15693' || chipOf({ type }).id === id ? {} : { chip: id };
  return { technology, type, ...chip, uid, blockSize, data, known: Array(data.length).fill(true) };
}

function imageOf(row): TagImage {
  const { family, sampleUid, blockSize = 4, blockCount } = row;
  const make = (uid, head?) => patterned(row, uid, blockSize, blockCount, head);
  if (family === 'type2') {
    const image = make('04010203040506', TYPE2_HEAD);
    const gap = range(0, blockCount).filter((page) => row.roleOf(page) === 'reserved');
    return gap.reduce((holed, page) => withUnknown(holed, 4 * page, 4), image);
  }
  if (family === 'vicinity')
    return { ...make(sampleUid), afi: 7, dsfid: 9, locked: range(0, blockCount).map((block) => block === 1) };
  if (family === 'st' && row.systemBlock) return { ...make(sampleUid), system: hex('FFFFFFFE') };
  if (family === 'st') return make('D002080102030405', '05040302010802D0');
  if (family !== 'classic') return make('01020304');
  const image = make('01020304', '01020304 04 00 0000 0000');
  for (const block of range(0, blockCount).filter(isTrailer)) {
    hex('FFFFFFFFFFFF FF078069 FFFFFFFFFFFF').copy(image.data, block * 16);
  }
  return image;
}

/** One image of every chip that has memory, by the id of its row. */
export const IMAGES: Record<string, TagImage> = Object.fromEntries(
  CHIPS.filter(({ family }) => family !== 'smartcard').map((row) => [row.id, imageOf(row)]),
);

export function withUnknown(image: TagImage, start: number, length: number): TagImage {
  const data = Buffer.from(image.data).fill(0, start, start + length);
  return { ...image, data, known: [...image.known].fill(false, start, start + length) };
}
