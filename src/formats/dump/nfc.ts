// Reads Flipper Zero .nfc files, versions 2 to 4.
import { isAllZero, toHex } from '../../base/bytes';
import { CLASSIC_TABLE, isTrailer, sectorOf } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import { SMALL_TABLE, stChipOf } from '../../tags/small-chips';
import { chipWithVersion, PAGE_SIZE, TYPE2_TABLE, type Type2Chip } from '../../tags/type2';
import type { Line } from '../text-file';
import { badDump, MAX_BLOCK_SIZE, MAX_BLOCKS, memoryOfCells, parseCells, type Blocks } from './blocks';
import { CLASSIC_BLOCK_SIZE, classicImage } from './classic-images';
import { asGuess, vicinityImage, type Identity, type MappedRow } from './images';
import { FlipperFields } from './nfc-fields';
import { smallImage } from './small-images';
import { type2Image } from './type2-images';

/** Several rows may share a name. `likely`, which the file's other fields point to, then decides. */
function rowNamed<Row extends MappedRow>(
  rows: Row[],
  fields: FlipperFields,
  field: string,
  likely?: Row,
): Row {
  const named = rows.filter(({ files }) => files?.flipper?.toLowerCase() === fields.word(field));
  if (named.length > 0) return named.find((row) => row === likely) ?? named[0];
  throw badDump(fields.line(field).number, 'names a kind of tag that cannot be restored or simulated');
}

/** A Flipper also counts the pages of further sectors, and closes the gaps between pages. */
export function flipperPagesOf({ files, blockCount }: Type2Chip): number {
  return files?.flipperPages ?? blockCount;
}

function iso14443aIdentity(fields: FlipperFields, version: number): Identity {
  const atqa = fields.bytes('ATQA', 2);
  return {
    uid: toHex(fields.bytes('UID', 4, 7, 10)),
    atqa: version === 2 ? atqa.readUInt16LE(0) : atqa.readUInt16BE(0),
    sak: fields.byte('SAK'),
  };
}

/** Before `??` existed, a bit for each sector said whether its key was found. */
function applyKeyMaps(blocks: Blocks, fields: FlipperFields): Blocks {
  const [mapA, mapB] = [fields.bytes('Key A map', 8), fields.bytes('Key B map', 8)];
  return blocks.map((cells, block) => {
    const sector = sectorOf(block);
    const [hasA, hasB] = [mapA, mapB].map((map) => (map[7 - (sector >> 3)] >> (sector & 7)) & 1);
    if (!hasA && !hasB) return undefined;
    if (!isTrailer(block)) return cells;
    return cells?.map((cell, at) => ((at < 6 && !hasA) || (at >= 10 && !hasB) ? undefined : cell));
  });
}

function parseClassic(fields: FlipperFields, identity: Identity): TagImage {
  const chip = rowNamed(CLASSIC_TABLE, fields, 'Mifare Classic type');
  const blocks = fields.blocks('Block', CLASSIC_BLOCK_SIZE, chip.blockCount);
  return classicImage(chip, fields.has('Key A map') ? applyKeyMaps(blocks, fields) : blocks, identity);
}

/** A Flipper names any chip after a known one of about its size, but keeps its true answer to GET_VERSION. */
function isStandIn(chip: Type2Chip, answer: Buffer | undefined): boolean {
  if (!answer) return false;
  return chip.versions ? chipWithVersion(answer) !== chip : !isAllZero(answer);
}

function parseType2(fields: FlipperFields, nameField: string, version: number): TagImage {
  const answer = fields.has('Mifare version') ? fields.bytes('Mifare version') : undefined;
  const chip = rowNamed(TYPE2_TABLE, fields, nameField, answer && chipWithVersion(answer));
  const [total, expected] = [fields.number('Pages total', 1, MAX_BLOCKS), flipperPagesOf(chip)];
  if (total !== expected && total !== chip.readableEnd)
    throw badDump(fields.line('Pages total').number, `does not give the ${expected} pages of its chip`);
  const read = fields.has('Pages read') ? fields.number('Pages read', 0, total) : total;
  const pages = fields
    .blocks('Page', PAGE_SIZE, read, total)
    .slice(0, chip.blockCount)
    .map((cells, page) => (chip.roleOf(page) === 'reserved' ? undefined : cells));
  const image = type2Image(chip, pages, iso14443aIdentity(fields, version));
  return isStandIn(chip, answer) ? asGuess(image) : image;
}

function parseSt(fields: FlipperFields): TagImage {
  const uid = toHex(fields.bytes('UID', 8));
  const chip = rowNamed(SMALL_TABLE, fields, 'ST25TB Type', stChipOf(uid));
  const system = fields.bytes('System OTP Block', chip.blockSize);
  const image = smallImage(chip, fields.blocks('Block', chip.blockSize, chip.blockCount), { uid, system });
  return stChipOf(uid) === chip ? image : asGuess(image);
}

function parseVicinity(fields: FlipperFields): TagImage {
  const count = fields.number('Block Count', 1, MAX_BLOCKS);
  const [size] = fields.bytes('Block Size', 1);
  if (size < 1 || size > MAX_BLOCK_SIZE) {
    throw badDump(fields.line('Block Size').number, 'must give a block size from 01 to 20');
  }
  const { text, number } = fields.line('Data Content');
  // Version 3 has one more byte in front, for the locks of DSFID and AFI.
  const status = fields.has('Security Status')
    ? fields.bytes('Security Status', count, count + 1)
    : undefined;
  return vicinityImage(memoryOfCells(parseCells(text, number, count * size), size), {
    uid: toHex(fields.bytes('UID', 8)),
    dsfid: fields.byte('DSFID'),
    afi: fields.byte('AFI'),
    locked: status && [...status.subarray(-count)].map((byte) => byte !== 0),
  });
}

export function parseNfc(lines: Line[]): TagImage {
  const fields = new FlipperFields(lines);
  if (fields.word('Filetype') !== 'flipper nfc device') {
    throw badDump(fields.line('Filetype').number, 'names another kind of file than "Flipper NFC device"');
  }
  const version = fields.number('Version', 2, 4);
  const device = fields.word('Device type');
  if (device === 'mifare classic') return parseClassic(fields, iso14443aIdentity(fields, version));
  if (/^(iso15693|slix)/.test(device)) return parseVicinity(fields);
  if (device === 'st25tb') return parseSt(fields);
  return parseType2(fields, device === 'ntag/ultralight' ? 'NTAG/Ultralight type' : 'Device type', version);
}
