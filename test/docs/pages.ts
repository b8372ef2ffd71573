import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';

export const ROOT = join(__dirname, '../..');

/** Paths from the root. */
export function filesIn(folder, ending) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
}

export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

export const PAGES = ['README.md', ...filesIn('docs', '.md')];

const flatten = (element) => [element, ...(element.children ?? []).flatMap(flatten)];
const parsed = new Map();

export async function elementsOf(page, ...types) {
  if (!parsed.has(page)) parsed.set(page, flatten(await parsers.markdown.parse(read(page), {})));
  return parsed.get(page).filter(({ type }) => types.includes(type));
}

export function textOf(element) {
  const parts = flatten(element).map(({ value = '' }) => value);
  return parts.join('').replace(/\s+/g, ' ');
}
