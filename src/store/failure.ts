import { messageOf, StrongLinkError } from '../base/errors';

const FULL = 'The disk is full. Free some space.';
const FORBIDDEN = 'Node-RED is not allowed to. Give its user the rights to that file and its folder.';
const CURES: Record<string, string | undefined> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: FULL,
  EROFS: 'The disk is read-only, as a worn SD card becomes. Mount it for writing, or replace it.',
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EIO: 'The disk reports a fault. Check or replace it.',
  EBUSY:
    'Another program holds it open, or it is mounted by itself, as Docker allows: mount its folder instead.',
  ENOTDIR: 'A file stands where one of its folders should be. Move that file away.',
  EISDIR: 'A folder has that name. Move it away.',
};

export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function diskFailure(verb: 'read' | 'written', file: string, error: unknown): StrongLinkError {
  if (error instanceof StrongLinkError) return error;
  const reason = systemCodeOf(error) ?? 'unknown';
  const message = `${file} could not be ${verb}. ${CURES[reason] ?? messageOf(error)}`;
  return new StrongLinkError('STORE_FAILED', message, { file, reason });
}

/** `fault` completes the sentence "<file> …". */
export function damagedFile(file: string, fault: string): StrongLinkError {
  const message = `${file} ${fault}, and is left as it is. Put a backup in its place, or move it away to start afresh.`;
  return new StrongLinkError('STORE_FAILED', message, { file, reason: 'damaged' });
}
