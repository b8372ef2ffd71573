// A file that other programs write. It is polled: watching misses a save by rename, and all of a network disk.
import { stat } from 'node:fs/promises';
import { systemCodeOf } from './failure';

export interface FileState {
  /** Differs after every save. */
  stamp: string;
  /** Absent unless it is an ordinary file. */
  found?: { size: number; modified: number };
  /** Why it cannot be looked at, if it is not simply missing. */
  fault?: string;
}

const POLL_INTERVAL = 200;

export async function stateOfFile(file: string): Promise<FileState> {
  try {
    const stats = await stat(file);
    if (!stats.isFile()) return { stamp: 'no file', fault: 'it is not a file' };
    const { ino, size, mtimeMs, ctimeMs } = stats;
    return { stamp: [ino, size, mtimeMs, ctimeMs].join(), found: { size, modified: Math.floor(mtimeMs) } };
  } catch (error) {
    const code = systemCodeOf(error) ?? 'unknown';
    return { stamp: code, fault: code === 'ENOENT' ? undefined : code };
  }
}

/** Tells the file's stamp whenever two looks in a row agree, so never during a save. Returns the function that ends it. */
export function watchFile(file: string, onSteady: (stamp: string) => Promise<void>): () => void {
  let timer: NodeJS.Timeout | undefined;
  let last: string | undefined;

  async function look(): Promise<void> {
    const { stamp } = await stateOfFile(file);
    if (timer && stamp === last) await onSteady(stamp);
    last = stamp;
    timer?.refresh();
  }

  timer = setTimeout(() => void look(), POLL_INTERVAL).unref();
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}
