// Writes docs/chips.md from the chip table: `npm run docs`.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { range } from '../src/base/bytes';
import { CHIPS, type ChipRow, type SmartcardChip } from '../src/tags/chips';
import type { BlockRole, Layout, LockBit } from '../src/tags/layout';
import { CC_PAGE } from '../src/tags/type2';
import { vicinityLayout } from '../src/tags/vicinity';
import { formatPage, table } from './markdown';

export const CHIPS_PAGE = join(__dirname, '..', 'docs', 'chips.md');

const INTRODUCTION = `<!-- Generated from src/tags/rows by "npm run docs". Edit the rows, not this page. -->

# Chips

\`type\` and \`chip\` are those of the [tag object](tags.md). \`tagType\` places the chip in the
[simulator](simulator.md). Sizes are blocks × bytes. [Untested](untested.md#chips) says what is guessed.`;

const ROLE_WORDS: Partial<Record<BlockRole, string>> = {
  lock: 'locks',
  otp: 'one-time',
  counter: 'counter',
  config: 'settings',
  key: 'key',
  reserved: 'not there',
  unknown: 'perhaps one-time',
};

function span(first: number, last: number): string {
  return first === last ? `${first}` : `${first} to ${last}`;
}

/** The runs of blocks that have one role. */
function runsOf(layout: Layout): { role: BlockRole; blocks: string }[] {
  const starts = range(0, layout.blockCount).filter(
    (block) => block === 0 || layout.roleOf(block) !== layout.roleOf(block - 1),
  );
  return starts.map((first, at) => ({
    role: layout.roleOf(first),
    blocks: span(first, (starts[at + 1] ?? layout.blockCount) - 1),
  }));
}

function mapCells(layout: Layout, after = -1): string[] {
  const runs = runsOf(layout);
  const special = runs.filter(({ role, blocks }) => ROLE_WORDS[role] && parseInt(blocks) > after);
  return [
    `${layout.blockCount} × ${layout.blockSize}`,
    runs.flatMap(({ role, blocks }) => (role === 'data' ? blocks : [])).join(', '),
    special.map(({ role, blocks }) => `${blocks} ${ROLE_WORDS[role]}`).join(', '),
  ];
}

function describeLocks(bits: readonly LockBit[]): string {
  const groups: LockBit[][] = [];
  for (const bit of bits) {
    const group = groups.at(-1);
    // The last bit of a page may cover fewer blocks than the others.
    const isLike =
      group && (bit.count === group[0].count || (bit === bits.at(-1) && bit.count < group[0].count));
    if (isLike) group.push(bit);
    else groups.push([bit]);
  }
  const words = groups.map((group) => {
    const [{ first, count }, last] = [group[0], group[group.length - 1]];
    return `${span(first, last.first + last.count - 1)} ${count === 1 ? 'singly' : `in ${count}s`}`;
  });
  return words.join(', ') || 'None known';
}

function cellsOf(chip: Exclude<ChipRow, SmartcardChip>): string[] {
  switch (chip.family) {
    case 'classic':
      return [`${chip.blockCount} × ${chip.blockSize}`];
    case 'type2':
      return [...mapCells(chip, CC_PAGE), describeLocks(chip.lockBits), `${chip.ccSize * 8}`];
    case 'vicinity': {
      const { lockable = Infinity } = chip;
      const locks =
        lockable === Infinity ? 'Singly' : lockable === 0 ? 'None' : `${span(0, lockable - 1)} singly`;
      return [...mapCells(vicinityLayout(chip.sampleUid, chip.blockCount ?? 0, chip.blockSize)), locks];
    }
    default:
      return [...mapCells(chip), describeLocks(chip.lockBits)];
  }
}

const MAP_HEAD = ['Size', 'Data', 'Special', 'Locks'];

function section(title: string, note: string, families: ChipRow['family'][], head: string[]): string {
  const rows = CHIPS.filter(({ family }) => families.includes(family)).map((chip) => [
    chip.label,
    [chip.type, ...(chip.name ? [chip.name] : [])].map((word) => `\`${word}\``).join(', '),
    `\`${chip.id}\``,
    ...(chip.family === 'smartcard' ? [] : cellsOf(chip)),
  ]);
  return [`## ${title}`, note, table(['Chip', '`type`, `chip`', '`tagType`', ...head], rows)].join('\n\n');
}

export function chipReference(): Promise<string> {
  return formatPage(CHIPS_PAGE, [
    INTRODUCTION,
    section(
      'Mifare Classic',
      "Block 0 is the manufacturer's, and the last block of each sector holds its keys and [access bits](blocks.md#access-presets).",
      ['classic'],
      ['Size'],
    ),
    section(
      'Ultralight and NTAG',
      "On all of them pages 0 and 1 are the manufacturer's, 2 holds locks, and 3 is one-time. NDEF is the number of bytes that page 3 declares.",
      ['type2'],
      [...MAP_HEAD, 'NDEF'],
    ),
    section(
      'ISO 15693',
      "The AFI and DSFID have locks of their own. An SRF55V in Infineon's own mode has 32 or 128 pages of 8 bytes, with data from page 3.",
      ['vicinity'],
      MAP_HEAD,
    ),
    section(
      'Small memories',
      'The SRI and SRIX chips keep their locks in block 255, outside the memory.',
      ['st', 'at88rf020', 'shc1102'],
      MAP_HEAD,
    ),
    section(
      'Smartcards',
      'They have no blocks. They take APDUs, and NDEF as Type 4 tags.',
      ['smartcard'],
      [],
    ),
  ]);
}

if (require.main === module) void chipReference().then((page) => writeFile(CHIPS_PAGE, page));
