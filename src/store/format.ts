import { StrongLinkError } from '../base/errors';
import { isPlainObject } from '../base/parse-values';
import { damagedFile } from './failure';

/** What a stored file says of itself. `version` is the latest that this release knows. */
export interface StoredFormat {
  format: string;
  version: number;
}

/** The version that a file's header states, if this release can read it. */
export function versionOf(file: string, header: unknown, known: StoredFormat): number {
  const { format, version } = isPlainObject(header) ? header : ({} as Record<string, unknown>);
  if (format !== known.format || typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw damagedFile(file, `does not begin as a ${known.format} file does`);
  if (version <= known.version) return version;
  const message = `${file} has version ${version}, from a later release, and is left as it is. Update this package.`;
  throw new StrongLinkError('STORE_FAILED', message, { file, reason: 'later-version' });
}
