// A list that is a CSV file, which people edit too.
import { badInput, hasCode, messageOf, StrongLinkError } from '../base/errors';
import { inSlices, pause } from '../base/in-slices';
import { encodeSheet, type Charset } from '../formats/csv/charset';
import type { Entry } from '../formats/list/entry';
import { checkListSize } from '../formats/list/limits';
import { decodeList, USUAL_COLUMNS } from '../formats/list/list-file';
import type { Rejection } from '../formats/list/reading';
import { readSheet, type Sheet } from '../formats/list/sheet';
import { editSheet, type Edit } from '../formats/list/sheet-edit';
import { stateOfFile, type FileState } from '../store/user-file';
import { readWhole, replaceWhole } from '../store/whole-file';
import { LastGood } from './last-good';
import type { Source, Trouble } from './source';
import { checkEdited, checkIsWhole } from './whole-sheet';

const NEW_FILE = `${USUAL_COLUMNS.join()}\r\n`;

export class FileSource implements Source {
  entries: ReadonlyMap<string, Entry> = new Map();
  rejected: Rejection[] = [];
  /** Of the state of the file that was last dealt with. */
  private stamp: string | undefined;
  private sheet: Sheet | undefined;
  /** What `sheet` was read from, unless that was our copy. */
  private bytes: Buffer | undefined;
  private charset: Charset = 'ascii';
  private fileTrouble: Trouble | undefined;

  private constructor(
    private readonly file: string,
    private readonly lastGood: LastGood,
  ) {}

  static async open(file: string, copyPath: string): Promise<FileSource> {
    const lastGood = new LastGood(copyPath);
    await lastGood.load(file);
    const source = new FileSource(file, lastGood);
    await source.refresh();
    const { copy } = lastGood;
    if (!source.sheet && copy) await source.adopt(await readSheet(copy.text, { usedTicks: copy.usesTicks }));
    return source;
  }

  get changedAt(): number {
    return this.lastGood.copy?.changedAt ?? 0;
  }

  get trouble(): Trouble | undefined {
    const { fileTrouble, lastGood, rejected, file } = this;
    if (fileTrouble) return fileTrouble;
    if (lastGood.fault)
      return { kind: 'not-saved', message: `No copy of ${file} is kept. ${lastGood.fault}` };
    if (rejected.length === 0) return undefined;
    const rows =
      rejected
        .slice(0, 10)
        .map(({ row }) => row)
        .join(', ') + (rejected.length > 10 ? ', …' : '');
    return {
      kind: 'rows-rejected',
      message: `Rows of ${file} are rejected: ${rows}. The RFID sidebar says why.`,
    };
  }

  /** `stamp` is the file's own. */
  needsRefresh(stamp: string): boolean {
    return stamp !== this.stamp || this.lastGood.isRetryDue;
  }

  async refresh(): Promise<void> {
    const { copy, isRetryDue } = this.lastGood;
    if (copy && isRetryDue) await this.lastGood.keep(copy);
    const state = await stateOfFile(this.file);
    if (state.stamp === this.stamp) return;
    this.stamp = state.stamp;
    try {
      await this.load(state);
      this.fileTrouble = undefined;
    } catch (error) {
      // A disk's fault can pass without the file changing.
      if (hasCode(error, 'STORE_FAILED')) this.stamp = undefined;
      const isMissing = !state.found && !state.fault;
      const fault = isMissing ? 'is missing.' : `cannot be used. ${messageOf(error)}`;
      const inForce = this.lastGood.copy ? 'The last good list stays in force.' : 'The list is empty.';
      this.fileTrouble = {
        kind: isMissing ? 'file-missing' : 'file-broken',
        message: `${this.file} ${fault} ${inForce}`,
      };
    }
  }

  /** A file that has never been there is made. One that has gone, or is broken, may be in someone's hands. */
  async commit(edit: Edit): Promise<void> {
    const { file, fileTrouble } = this;
    if (fileTrouble && (this.sheet || fileTrouble.kind !== 'file-missing'))
      throw this.refusal(
        `${fileTrouble.message} It cannot be changed until the file is mended.`,
        fileTrouble.kind,
      );
    const before = this.sheet ?? (await readSheet(NEW_FILE));
    const text = await editSheet(before, edit);
    await pause();
    const { bytes, charset } = encodeSheet(text, this.charset);
    checkListSize(bytes.length);
    await pause();
    const sheet = await readSheet(text, { usedTicks: before.usesTicks });
    await checkEdited(sheet, edit, this.entries);
    if (sheet.body.length > 0 && sheet.reading.usable.size === 0)
      throw badInput("The list's file would have rejected rows only. Correct them first.");
    if ((await stateOfFile(file)).stamp !== this.stamp)
      throw this.refusal(`${file} was saved by another program meanwhile. Try again.`, 'changed');
    await replaceWhole(file, bytes);
    // Another save could follow ours before we look, so the next look reads the file again.
    this.stamp = this.fileTrouble = undefined;
    Object.assign(this, { bytes, charset });
    await this.adopt(sheet);
  }

  async trustClock(): Promise<void> {
    const { copy } = this.lastGood;
    if (copy) await this.lastGood.keep({ ...copy, changedAt: Date.now() });
  }

  private refusal(message: string, reason: string): StrongLinkError {
    return new StrongLinkError('STORE_FAILED', message, { file: this.file, reason });
  }

  private async load({ found, fault, stamp }: FileState): Promise<void> {
    if (!found) throw badInput(`It cannot be read: ${fault}.`);
    checkListSize(found.size);
    const bytes = await readWhole(this.file);
    if (!bytes || (await stateOfFile(this.file)).stamp !== stamp) throw badInput('It is being written.');
    if (this.bytes?.equals(bytes)) return;
    const { text, charset } = decodeList(bytes);
    await pause();
    const { copy } = this.lastGood;
    const sheet = await readSheet(text, { usedTicks: copy?.usesTicks });
    checkIsWhole(sheet, copy?.text);
    Object.assign(this, { bytes, charset });
    await this.adopt(sheet, found.modified);
  }

  private async adopt(sheet: Sheet, modified = 0): Promise<void> {
    const { text, usesTicks, reading } = sheet;
    const entries = new Map<string, Entry>();
    await inSlices(reading.usable, ([uid, { entry }]) => entries.set(uid, entry));
    Object.assign(this, { sheet, entries, rejected: reading.rejected });
    if (text === this.lastGood.copy?.text) return;
    const changedAt = Math.max(this.changedAt, Date.now(), modified);
    await pause();
    await this.lastGood.keep({ file: this.file, changedAt, usesTicks, text });
  }
}
