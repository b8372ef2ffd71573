// Chips as people know them. Their codes stay in messages and flow files.
import type { TagFamily, Technology } from '../../src/tags/chip-facts';
import { CHIPS } from '../../src/tags/chips';
import type { Tag } from '../../src/tags/tag';

export interface ChipGroup {
  label: string;
  chips: { value: string; label: string }[];
}

const TECHNOLOGY_LABELS: Record<Technology, string> = {
  iso14443a: 'ISO 14443 A',
  iso14443b: 'ISO 14443 B',
  iso15693: 'ISO 15693',
};

/** Names of products and standards, the same in every language. Other families go by their technology. */
const FAMILY_LABELS: Partial<Record<TagFamily, string>> = {
  classic: 'Mifare Classic',
  type2: 'Ultralight, NTAG',
};

/** No more exact than the reader was: several rows may share a name, and most readers take every NTAG for an Ultralight. */
export function chipLabel({ type, chip, technology }: Tag): string {
  const lookalike =
    chip === undefined && type !== 'unknown' && CHIPS.find(({ formerly }) => formerly === type);
  const family = lookalike && FAMILY_LABELS[lookalike.family];
  if (family) return family;
  const rows = CHIPS.filter((row) => row.type === type && (chip ? row.name === chip : row.id === type));
  return rows.length === 1 ? rows[0].label : (chip ?? TECHNOLOGY_LABELS[technology]);
}

/** `codes` are keys of the chip table, or technologies. */
export function chipGroups(codes: readonly string[]): ChipGroup[] {
  const all = [
    ...CHIPS.map(({ id, label, family, technology }) => ({
      value: id,
      label,
      group: FAMILY_LABELS[family] ?? TECHNOLOGY_LABELS[technology],
    })),
    ...Object.entries(TECHNOLOGY_LABELS).map(([value, label]) => ({ value, label, group: label })),
  ].filter(({ value }) => codes.includes(value));
  return [...new Set(all.map(({ group }) => group))].map((label) => ({
    label,
    chips: all.filter(({ group }) => group === label),
  }));
}
