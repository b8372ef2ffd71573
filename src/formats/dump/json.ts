// Reads Proxmark .json files, and ours, which add a "StrongLink" object and `??` for an unknown byte.
import { toHex } from '../../base/bytes';
import { badInput } from '../../base/errors';
import type { ChipRow } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { SMALL_TABLE, stChipOf, type SmallChip } from '../../tags/small-chips';
import { PAGE_SIZE } from '../../tags/type2';
import { vicinityUid } from '../../tags/vicinity';
import { badDump, MAX_BLOCK_SIZE, MAX_BLOCKS, memoryOfBlocks, parseField } from './blocks';
import { CLASSIC_BLOCK_SIZE, classicImage, sectorsImage } from './classic-images';
import { anyRowOf, asGuess, vicinityImage, type Identity } from './images';
import { cardField, checkCount, listedBlocks, member, statedChip } from './json-fields';
import { refuseOtherJsonType } from './other-files';
import { hasBlockCount, smallImage } from './small-images';
import { type2Image, type2ImageByVersion } from './type2-images';

/** Proxmark's name for the file of a small chip. Those that it does not know go by their type. */
export function fileTypeOf({ files, type }: SmallChip): string {
  return files?.proxmark ?? type;
}

function identityOf(file: unknown): Identity {
  const uid = cardField(file, 'UID', 4, 7, 8, 10);
  const atqa = cardField(file, 'ATQA', 2)?.readUInt16LE(0);
  return { uid: uid && toHex(uid), atqa, sak: cardField(file, 'SAK', 1)?.[0] };
}

function parseClassic(file: unknown, stated: ChipRow | undefined): TagImage {
  const blocks = listedBlocks(file, CLASSIC_BLOCK_SIZE);
  if (stated?.family !== 'classic') return sectorsImage(blocks, identityOf(file));
  return classicImage(stated, checkCount(blocks, stated.blockCount), identityOf(file));
}

function parseType2(file: unknown, stated: ChipRow | 'unknown' | undefined): TagImage {
  const [pages, identity] = [listedBlocks(file, PAGE_SIZE), identityOf(file)];
  if (stated === 'unknown') return type2Image(undefined, pages, identity);
  const version = cardField(file, 'Version', 8);
  if (stated?.family === 'type2') return type2Image(stated, pages, identity);
  return type2ImageByVersion(version, pages, identity);
}

/** Two bytes are low byte first, unless only the other order fits the blocks. */
function statedCount(file: unknown, listed: number): number {
  const bytes = cardField(file, 'pagescount', 1, 2);
  if (!bytes || bytes.readUIntBE(0, bytes.length) === listed) return listed;
  return bytes.readUIntLE(0, bytes.length) || listed;
}

function parseVicinity(file: unknown, stated: ChipRow | undefined, usualSize: number): TagImage {
  const size = cardField(file, 'bytesperpage', 1)?.[0] ?? usualSize;
  if (size < 1 || size > MAX_BLOCK_SIZE) throw badDump('Card.bytesperpage', 'must be from 01 to 20');
  const blocks = listedBlocks(file, size);
  const count = statedCount(file, blocks.length);
  if (count > MAX_BLOCKS) throw badDump('Card.pagescount', `is above ${MAX_BLOCKS}`);
  const [uid, locks] = [cardField(file, 'uid', 8), cardField(file, 'locks')];
  const image = vicinityImage(memoryOfBlocks(checkCount(blocks, count), size, count), {
    uid: uid && vicinityUid(uid),
    dsfid: cardField(file, 'dsfid', 1)?.[0],
    afi: cardField(file, 'afi', 1)?.[0],
    locked: locks && Array.from({ length: count }, (_, block) => Boolean(locks[block])),
  });
  return stated?.family === 'vicinity' ? { ...image, type: stated.type } : image;
}

/** The first layouts of ISO 15693 and ST tags have the whole memory in one string. */
function withBlocksFromRaw(file: unknown): unknown {
  const raw = member(file, 'raw');
  return raw === undefined ? file : { blocks: toHex(parseField(raw, '"raw"')).match(/.{1,8}/g) };
}

/** Proxmark's file has no UID, so only the number of blocks tells its chips apart. */
function parseSmallChip(file: unknown, stated: ChipRow | undefined, chips: SmallChip[]): TagImage {
  const [blocks, identity] = [listedBlocks(file, chips[0].blockSize), identityOf(file)];
  const byUid = identity.uid?.length === 16 ? stChipOf(identity.uid) : undefined;
  const named = chips.length === 1 ? chips[0] : chips.find((chip) => chip === (stated ?? byUid));
  if (named) {
    const most = named.blockCount + (named.systemBlock === undefined ? 0 : 1);
    return smallImage(named, checkCount(blocks, most), identity);
  }
  const fitting = chips.filter((chip) => hasBlockCount(chip, blocks.length));
  if (fitting.length > 0) return anyRowOf(fitting, (chip) => smallImage(chip, blocks, identity));
  throw badInput(`The dump has ${blocks.length} blocks, which fits no ST tag. It may be cut short.`);
}

function parseByType(file: Record<string, unknown>): TagImage {
  const stated = statedChip(file);
  const row = stated === 'unknown' ? undefined : stated;
  const named = member(file, 'FileType');
  const fileType = typeof named === 'string' ? named.trim().toLowerCase() : '';
  if (/^(mfcard|mfc v[23])$/.test(fileType)) return parseClassic(file, row);
  if (fileType === 'mfu') return parseType2(file, stated);
  if (/^15693( v[2-5])?$/.test(fileType)) {
    return parseVicinity(withBlocksFromRaw(file), row, fileType.endsWith('v3') ? 8 : 4);
  }
  const small = SMALL_TABLE.filter((chip) => [fileType, `${fileType} v2`].includes(fileTypeOf(chip)));
  if (small.length > 0) return parseSmallChip(withBlocksFromRaw(file), row, small);
  refuseOtherJsonType(fileType);
  const types = [
    'mfcard',
    'mfc v2',
    'mfc v3',
    'mfu',
    '15693',
    '15693 v2 to v5',
    ...SMALL_TABLE.map(fileTypeOf),
  ];
  throw badInput(
    `The file is JSON but no dump: its "FileType" is missing or not one of ${[...new Set(types)].join(', ')}.`,
  );
}

export function parseJsonDump(file: Record<string, unknown>): TagImage {
  const image = parseByType(file);
  return member(member(file, 'StrongLink'), 'Guess') ? asGuess(image) : image;
}
