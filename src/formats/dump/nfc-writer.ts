// Writes Flipper Zero .nfc files, version 4.
import { fromHex, hexNumber, range } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import type { TagImage } from '../../tags/image';
import { PAGE_SIZE, TYPE2_TABLE, type Type2Chip } from '../../tags/type2';
import { blockCountOf, hexBlocks, knownBlock, textOf, unknownBytesOf, type DumpContent } from './blocks';
import { familyOfImage, rowOf, selectCodesOf } from './images';
import { flipperPagesOf } from './nfc';
import { systemBlockOf } from './small-images';
import { type2VersionOf } from './type2-images';

function spaced(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hexNumber(byte)).join(' ');
}

function fileOf(device: string, image: TagImage, lines: string[]): string {
  if (!image.uid) throw unsupported('An nfc file needs a UID, and this dump has none. Use json.');
  const { atqa, sak } = selectCodesOf(image);
  const codes = [`ATQA: ${spaced([atqa >> 8, atqa & 0xff])}`, `SAK: ${hexNumber(sak)}`];
  return textOf([
    'Filetype: Flipper NFC device',
    'Version: 4',
    `Device type: ${device}`,
    `UID: ${spaced(fromHex(image.uid))}`,
    ...(image.technology === 'iso14443a' ? codes : []),
    ...lines,
  ]);
}

function formatClassic(image: TagImage, name: string): DumpContent {
  const content = fileOf('Mifare Classic', image, [
    `Mifare Classic type: ${name}`,
    'Data format version: 2',
    ...hexBlocks(image, '??', ' ').map((hex, block) => `Block ${block}: ${hex}`),
  ]);
  return { content, unknown: [] };
}

/** "Pages read" can mark only unknown pages at the end. Flipper insists on a signature and counters. */
function formatType2(image: TagImage, chip: Type2Chip, name: string): DumpContent {
  const held = hexBlocks(image, '00', ' ');
  const pages = range(0, flipperPagesOf(chip)).map(
    (page) => held.at(page) ?? spaced(Buffer.alloc(PAGE_SIZE)),
  );
  const read = pages.findLastIndex((_, page) => knownBlock(image, page)) + 1;
  const content = fileOf('NTAG/Ultralight', image, [
    'Data format version: 2',
    `NTAG/Ultralight type: ${name}`,
    `Signature: ${spaced(Buffer.alloc(32))}`,
    `Mifare version: ${spaced(type2VersionOf(image) ?? Buffer.alloc(8))}`,
    ...range(0, 3).flatMap((n) => [`Counter ${n}: 0`, `Tearing ${n}: 00`]),
    `Pages total: ${pages.length}`,
    `Pages read: ${read}`,
    ...pages.map((hex, page) => `Page ${page}: ${hex}`),
    'Failed authentication attempts: 0',
  ]);
  return { content, unknown: unknownBytesOf(image).filter(({ block }) => block < read) };
}

function formatVicinity(image: TagImage): DumpContent {
  const count = blockCountOf(image);
  const content = fileOf('ISO15693-3', image, [
    `DSFID: ${hexNumber(image.dsfid ?? 0)}`,
    `AFI: ${hexNumber(image.afi ?? 0)}`,
    'IC Reference: 00',
    'Lock DSFID: false',
    'Lock AFI: false',
    `Block Count: ${count}`,
    `Block Size: ${hexNumber(image.blockSize)}`,
    `Data Content: ${spaced(image.data)}`,
    `Security Status: ${spaced(range(0, count).map((block) => (image.locked?.[block] ? 1 : 0)))}`,
  ]);
  return { content, unknown: unknownBytesOf(image) };
}

function formatSt(image: TagImage, name: string): DumpContent {
  const content = fileOf('ST25TB', image, [
    `ST25TB Type: ${name}`,
    ...hexBlocks(image, '00', ' ').map((hex, block) => `Block ${block}: ${hex}`),
    ...systemBlockOf(image, ' ').map((hex) => `System OTP Block: ${hex}`),
  ]);
  return { content, unknown: unknownBytesOf(image) };
}

/** A Flipper opens only chips that it can name. In the smallest with room, every page is taken for data. */
function standInFor(image: TagImage): Type2Chip | undefined {
  const roomy = TYPE2_TABLE.filter(
    ({ files, formatted, version, userEnd }) =>
      files?.flipper && formatted && version && userEnd >= blockCountOf(image),
  );
  return roomy.sort((a, b) => a.userEnd - b.userEnd).at(0);
}

export function formatNfc(image: TagImage): DumpContent {
  const family = familyOfImage(image);
  if (family === 'vicinity') return formatVicinity(image);
  const row = rowOf(image) ?? (family === 'type2' ? standInFor(image) : undefined);
  const name = row?.files?.flipper;
  if (!row || !name)
    throw unsupported(`A Flipper has no nfc file for this tag (${row?.label ?? image.type}). Use json.`);
  if (row.family === 'classic') return formatClassic(image, name);
  return row.family === 'type2' ? formatType2(image, row, name) : formatSt(image, name);
}
