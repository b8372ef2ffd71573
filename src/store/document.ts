// One JSON object in a file, with `format` and `version` among its properties.
import { damagedFile } from './failure';
import { versionOf, type StoredFormat } from './format';
import { readWhole, replaceWhole } from './whole-file';

export type StoredDocument = StoredFormat & Record<string, unknown>;

/** Undefined if there is no such file. */
export async function readDocument(file: string, known: StoredFormat): Promise<StoredDocument | undefined> {
  const content = await readWhole(file);
  if (!content) return undefined;
  let document: unknown;
  try {
    document = JSON.parse(new TextDecoder().decode(content));
  } catch {
    throw damagedFile(file, 'is not valid JSON');
  }
  versionOf(file, document, known);
  return document as StoredDocument;
}

export function writeDocument(file: string, { format, version }: StoredFormat, body: object): Promise<void> {
  return replaceWhole(file, `${JSON.stringify({ format, version, ...body })}\n`);
}
