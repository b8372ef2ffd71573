// Our copy of a list's file, for a start at which the file is missing or broken.
import { messageOf } from '../base/errors';
import { readDocument, writeDocument } from '../store/document';
import { damagedFile } from '../store/failure';

const FORMAT = { format: 'stronglink-list-copy', version: 1 };
/** ms. A long list is much to write to an SD card in vain. */
const RETRY = 60_000;

export interface Copy {
  /** The file that it is a copy of. */
  file: string;
  changedAt: number;
  usesTicks: boolean;
  text: string;
}

export class LastGood {
  copy: Copy | undefined;
  /** Why the disk does not have this copy. */
  fault: string | undefined;
  private isUnreadable = false;
  private triedAt = 0;

  constructor(private readonly path: string) {}

  /** A copy that stayed behind could bring back a tag that has been taken off the list. */
  get isRetryDue(): boolean {
    return this.fault !== undefined && !this.isUnreadable && performance.now() - this.triedAt > RETRY;
  }

  async load(file: string): Promise<void> {
    try {
      const stored = await readDocument(this.path, FORMAT);
      if (!stored) return;
      const { text, changedAt, usesTicks } = stored;
      if (typeof text !== 'string' || typeof changedAt !== 'number')
        throw damagedFile(this.path, 'is incomplete');
      if (stored.file === file) this.copy = { file, text, changedAt, usesTicks: usesTicks === true };
    } catch (error) {
      this.isUnreadable = true;
      this.fault = messageOf(error);
    }
  }

  /** Never rejects: the file itself is the list. */
  async keep(copy: Copy): Promise<void> {
    this.copy = copy;
    if (this.isUnreadable) return;
    this.triedAt = performance.now();
    this.fault = await writeDocument(this.path, FORMAT, copy).then(() => undefined, messageOf);
  }
}
