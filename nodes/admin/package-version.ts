import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The manifest is two folders up from this file, and from each bundle that holds it. */
export function packageVersion(): string {
  const manifest = readFileSync(join(__dirname, '../../package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
