import { open, type FileHandle } from 'node:fs/promises';
import { StrongLinkError } from '../base/errors';
import { Turns } from '../base/turns';
import { damagedFile, diskFailure, systemCodeOf } from './failure';
import { versionOf, type StoredFormat } from './format';
import { lineOf, parseJournal, textOf } from './journal-lines';
import { readWhole, replaceWhole } from './whole-file';

export interface OpenedJournal<Entry> {
  journal: Journal<Entry>;
  /** Oldest first. */
  entries: Entry[];
  /** The file's own. If it is an earlier one, migrate the entries and `rewrite` before appending. */
  version: number;
  /** The numbers of the lines that `skipDamaged` passed over. */
  damaged: number[];
}

interface Batch {
  lines: string[];
  sync: boolean;
  written: Promise<void>;
}

/** A file that grows by whole entries. It holds no descriptor, and does not exist until it has had an entry. */
export class Journal<Entry> {
  private readonly turns = new Turns();
  /** Appends that have yet to start share one write and one sync. */
  private batch: Batch | undefined;

  private constructor(
    readonly file: string,
    private readonly header: StoredFormat,
    private held: { length: number; size: number },
    /** Whether bytes past `size` may be the remains of a write of our own. */
    private mayBeTorn: boolean,
  ) {}

  /** Writes nothing. A torn last line is ignored; any other bad one refuses the file, unless `skipDamaged`. */
  static async open<Entry>(
    file: string,
    { format, version: latest }: StoredFormat,
    { skipDamaged = false } = {},
  ): Promise<OpenedJournal<Entry>> {
    const known = { format, version: latest };
    const content = (await readWhole(file)) ?? Buffer.alloc(0);
    const { lines, size } = await parseJournal(content);
    const version = content.length === 0 ? latest : versionOf(file, lines[0], known);
    const damaged = lines.flatMap((entry, index) => (entry === undefined ? [index + 1] : []));
    if (damaged.length > 0 && !skipDamaged) throw damagedFile(file, `is damaged in line ${damaged[0]}`);
    const entries = lines.slice(1).filter((entry) => entry !== undefined) as Entry[];
    const journal = new Journal<Entry>(file, known, { length: entries.length, size }, size < content.length);
    return { journal, entries, version, damaged };
  }

  /** The entries in the file, by which its owner decides when to compact it. */
  get length(): number {
    return this.held.length;
  }

  /** In bytes. */
  get size(): number {
    return this.held.size;
  }

  /**
   * Resolves when the entries would survive a power cut or, without `sync`, a crash of the process. If it rejects,
   * they are taken back. Appends and rewrites take effect in the order of the calls.
   */
  append(entries: readonly Entry[], { sync = true } = {}): Promise<void> {
    const batch = (this.batch ??= this.nextBatch());
    for (const entry of entries) batch.lines.push(lineOf(entry));
    batch.sync ||= sync;
    return batch.written;
  }

  /** Compacts: these entries replace all earlier ones, at once. They must not be altered until it is done. */
  rewrite(entries: readonly Entry[]): Promise<void> {
    const kept = [...entries];
    this.batch = undefined;
    return this.inOrder(async () => this.create(await textOf(kept), kept.length));
  }

  /** Resolves when everything asked for so far has succeeded or failed. */
  settled(): Promise<void> {
    return this.turns.take(() => Promise.resolve());
  }

  private nextBatch(): Batch {
    const written = this.inOrder(() => {
      if (this.batch === batch) this.batch = undefined;
      return this.write(Buffer.from(batch.lines.join('')), batch.lines.length, batch.sync);
    });
    const batch: Batch = { lines: [], sync: false, written };
    return batch;
  }

  private inOrder(change: () => Promise<void>): Promise<void> {
    return this.turns.take(change).catch((error: unknown) => {
      throw diskFailure('written', this.file, error);
    });
  }

  private async create(text: Buffer, length: number): Promise<void> {
    const content = Buffer.concat([Buffer.from(lineOf(this.header)), text]);
    await replaceWhole(this.file, content);
    this.held = { length, size: content.length };
    this.mayBeTorn = false;
  }

  private async write(text: Buffer, length: number, sync: boolean): Promise<void> {
    const handle = await open(this.file, 'r+').catch((error: unknown) => {
      if (systemCodeOf(error) !== 'ENOENT') throw error;
    });
    try {
      const found = handle ? (await handle.stat()).size : 0;
      if (!handle || found === 0) return await this.create(text, length);
      if (found < this.size || (found > this.size && !this.mayBeTorn)) throw this.changedElsewhere();
      if (found > this.size) await handle.truncate(this.size);
      await this.extend(handle, text, sync);
      this.held = { length: this.length + length, size: this.size + text.length };
    } finally {
      await handle?.close().catch(() => undefined);
    }
  }

  private async extend(handle: FileHandle, text: Buffer, sync: boolean): Promise<void> {
    this.mayBeTorn = true;
    try {
      // A disk that fills up takes part of a write without an error.
      for (let done = 0; done < text.length;)
        done += (await handle.write(text, done, text.length - done, this.size + done)).bytesWritten;
      if (sync) await handle.sync();
      this.mayBeTorn = false;
    } catch (error) {
      await handle.truncate(this.size).catch(() => undefined);
      throw error;
    }
  }

  private changedElsewhere(): StrongLinkError {
    const message = `${this.file} was changed by another program, and is left as it is. Stop that program, and restart Node-RED.`;
    return new StrongLinkError('STORE_FAILED', message, { file: this.file, reason: 'changed' });
  }
}
