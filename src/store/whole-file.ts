// Files that are read and replaced whole. A power cut leaves the old content or the new, never a mixture.
import type { Stats } from 'node:fs';
import { mkdir, open, readFile, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { diskFailure, systemCodeOf } from './failure';

/** These files hold names and payments. */
const OWNER_ONLY = 0o600;
/** Windows, and some network disks, cannot sync a folder. */
const CANNOT_SYNC_FOLDER = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP'];

/** Undefined if there is no such file. */
export async function readWhole(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw diskFailure('read', file, error);
  }
}

async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_SYNC_FOLDER.includes(systemCodeOf(error) ?? '')) throw error;
  }
}

/** A new folder lasts only once the one above it is synced. */
async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true });
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}

/** As far as that goes: only root can give a file away, and a FAT disk has neither owners nor modes. */
async function takeOverRights(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // The group alone keeps a shared file open to the person whose it was.
  const owned = handle.chown(uid, gid).catch(() => handle.chown(-1, gid));
  await Promise.allSettled([owned, handle.chmod(mode)]);
}

async function replaceNow(name: string, content: string | Buffer): Promise<void> {
  // A link stays a link.
  const file = await realpath(name).catch(() => name);
  const folder = dirname(file);
  // Always the same name, so that crashes leave no heap of them.
  const draft = join(folder, `.${basename(file)}.tmp`);
  await makeFolder(folder);
  const old = await stat(file).catch(() => undefined);
  try {
    const handle = await open(draft, 'w', OWNER_ONLY);
    try {
      if (old) await takeOverRights(handle, old);
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncFolder(folder);
}

const lastChanges = new Map<string, Promise<unknown>>();

function inOrder(file: string, change: () => Promise<void>): Promise<void> {
  const changed = (lastChanges.get(file) ?? Promise.resolve()).then(change).catch((error: unknown) => {
    throw diskFailure('written', file, error);
  });
  const over = Promise.allSettled([changed]).then(() => {
    if (lastChanges.get(file) === over) lastChanges.delete(file);
  });
  lastChanges.set(file, over);
  return changed;
}

/** Resolves when the content would survive a power cut. Changes to one file take effect in the order of the calls. */
export function replaceWhole(file: string, content: string | Buffer): Promise<void> {
  return inOrder(file, () => replaceNow(file, content));
}

export function removeWhole(file: string): Promise<void> {
  return inOrder(file, async () => {
    try {
      await rm(file);
    } catch (error) {
      if (systemCodeOf(error) === 'ENOENT') return;
      throw error;
    }
    await syncFolder(dirname(file));
  });
}
