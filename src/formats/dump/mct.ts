// MIFARE Classic Tool .mct: a heading for each sector, then its blocks.
import { range } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import { firstBlockOf, isClassicType, sectorOf } from '../../tags/classic';
import type { TagImage } from '../../tags/image';
import type { Line } from '../text-file';
import { badDump, hexBlocks, parseCells, textOf } from './blocks';
import type { Blocks, DumpContent } from './blocks';
import { sectorsImage } from './classic-images';

export const SECTOR_HEADING = /^\+\s*sector\s*:\s*(\d+)$/i;
const LAST_SECTOR = 39;

interface Section {
  heading: number;
  lines: Line[];
}

function sizeOf(sector: number): number {
  return firstBlockOf(sector + 1) - firstBlockOf(sector);
}

function sectionsOf(lines: Line[]): Map<number, Section> {
  const sections = new Map<number, Section>();
  let current: Section | undefined;
  for (const line of lines) {
    const heading = SECTOR_HEADING.exec(line.text);
    if (heading) {
      const sector = Number(heading[1]);
      if (sector > LAST_SECTOR) throw badDump(line.number, `names a sector above ${LAST_SECTOR}`);
      if (sections.has(sector)) throw badDump(line.number, `starts sector ${sector} a second time`);
      current = { heading: line.number, lines: [] };
      sections.set(sector, current);
    } else if (current) current.lines.push(line);
    else throw badDump(line.number, 'comes before the first "+Sector:" line');
  }
  return sections;
}

export function parseMct(lines: Line[]): TagImage {
  const sections = sectionsOf(lines);
  const blocks: Blocks = [];
  for (const [sector, section] of sections) {
    const unreadable = section.lines.length === 1 && section.lines[0].text.startsWith('*');
    const cells = unreadable
      ? range(0, sizeOf(sector)).map(() => [])
      : section.lines.map(({ text, number }) => parseCells(text, number, 16));
    if (cells.length !== sizeOf(sector)) {
      const problem = `starts sector ${sector}, which has ${cells.length} blocks where ${sizeOf(sector)} are needed`;
      throw badDump(section.heading, problem);
    }
    cells.forEach((block, offset) => (blocks[firstBlockOf(sector) + offset] = block));
  }
  return sectorsImage(blocks);
}

export function formatMct(image: TagImage): DumpContent {
  if (!isClassicType(image.type)) {
    throw unsupported(`An mct file holds only a Mifare Classic, not this tag (${image.type}). Use json.`);
  }
  const blocks = hexBlocks(image, '--');
  const lines = range(0, sectorOf(blocks.length - 1) + 1).flatMap((sector) => [
    `+Sector: ${sector}`,
    ...blocks.slice(firstBlockOf(sector), firstBlockOf(sector + 1)),
  ]);
  return { content: textOf(lines), unknown: [] };
}
