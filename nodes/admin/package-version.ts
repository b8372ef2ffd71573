import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The manifest is two folders up from the source of this file, and three from its build. */
export function packageVersion(): string {
  const [source, built] = ['../..', '../../..'].map((root) => join(__dirname, root, 'package.json'));
  const manifest = readFileSync(existsSync(source) ? source : built, 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
