import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const NODES = join(__dirname, '../../nodes');

/** The declaration of each node that has fields. */
export function nodeSpecs() {
  const files = readdirSync(NODES).map((name) => join(NODES, name, 'fields.ts'));
  const exported = files.filter(existsSync).flatMap((file) => Object.values(createRequire(__filename)(file)));
  return exported.filter((each) => each.type && each.fields);
}
