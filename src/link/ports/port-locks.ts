// Finds out whether another program has locked a serial port, without opening it. serialport would reconfigure
// the port before it asked for the lock, and knows nothing of lock files.
import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';

export interface LockSources {
  /** Where minicom and ser2net put their lock files. */
  lockFiles: string;
  proc: string;
}

const THIS_MACHINE: LockSources = { lockFiles: '/var/lock', proc: '/proc' };

function textOf(...parts: string[]): Promise<string> {
  return readFile(join(...parts), 'latin1').catch(() => '');
}

/** A file as /proc/locks names it: the major and minor number of its file system, and its inode. */
async function kernelNameOf(path: string): Promise<string> {
  const { dev, ino } = await stat(path, { bigint: true });
  const hex = (part: bigint): string => part.toString(16).padStart(2, '0');
  return `${hex((dev >> 8n) & 0xfffn)}:${hex((dev & 0xffn) | ((dev >> 12n) & 0xfff00n))}:${ino}`;
}

async function kernelLockOn(path: string, { proc }: LockSources): Promise<string | undefined> {
  const file = await kernelNameOf(path);
  const pid = new RegExp(` (-?\\d+) ${file} `).exec(await textOf(proc, 'locks'))?.[1];
  return pid && textOf(proc, pid, 'comm');
}

/** A lock file whose process has ended is stale. */
async function lockFileOn(path: string, { lockFiles, proc }: LockSources): Promise<string | undefined> {
  const names = [path, await realpath(path)].flatMap((each) => [
    each.replace(/^\/dev\//, '').replaceAll('/', '_'),
    basename(each),
  ]);
  for (const name of new Set(names)) {
    const pid = /^\s*(\d+)/.exec(await textOf(lockFiles, `LCK..${name}`))?.[1];
    const program = pid && (await textOf(proc, pid, 'comm'));
    if (program) return program;
  }
  return undefined;
}

/** The program's name, or '' if that is hidden. Undefined if no lock can be seen, as anywhere but on Linux. */
export async function lockHolderOf(path: string, sources = THIS_MACHINE): Promise<string | undefined> {
  try {
    return ((await kernelLockOn(path, sources)) ?? (await lockFileOn(path, sources)))?.trim();
  } catch {
    // Opening it will say what is wrong with the path.
    return undefined;
  }
}
