// A list that is kept in a journal of our own.
import { inSlices } from '../base/in-slices';
import type { Entry } from '../formats/list/entry';
import type { Edit } from '../formats/list/sheet-edit';
import { Journal } from '../store/journal';
import type { Source } from './source';

const FORMAT = { format: 'stronglink-list-journal', version: 1 };
/** Outdated lines that a journal may hold, beyond one for each entry. */
const SLACK = 200;

interface Line {
  changedAt?: number;
  set?: Entry;
  remove?: string;
}

export class JournalSource implements Source {
  entries = new Map<string, Entry>();
  changedAt = 0;

  private constructor(private readonly journal: Journal<Line>) {}

  /** A damaged line refuses the whole file, since it may be the one that took a tag's access away. */
  static async open(file: string): Promise<JournalSource> {
    const { journal, entries: lines } = await Journal.open<Line>(file, FORMAT);
    const source = new JournalSource(journal);
    await inSlices(lines, (line) => source.replay(line));
    return source;
  }

  async commit({ set, remove }: Edit): Promise<void> {
    const changedAt = Math.max(this.changedAt, Date.now());
    if (set.length + remove.length === 1) return this.append({ changedAt, set: set[0], remove: remove[0] });
    // Several lines could be torn apart, so the file is replaced.
    const entries = new Map<string, Entry>();
    await inSlices(this.entries, ([uid, entry]) => entries.set(uid, entry));
    await inSlices(remove, (uid) => entries.delete(uid));
    await inSlices(set, (entry) => entries.set(entry.uid, entry));
    await this.rewrite(entries, changedAt);
  }

  trustClock(): Promise<void> {
    return this.append({ changedAt: Date.now() });
  }

  private replay({ changedAt, set, remove }: Line): void {
    this.changedAt = changedAt ?? this.changedAt;
    if (set) this.entries.set(set.uid, set);
    if (remove) this.entries.delete(remove);
  }

  private async append(line: Line): Promise<void> {
    await this.journal.append([line]);
    this.replay(line);
    // The change is safe already. Without room to compact, the next one tries again.
    if (this.journal.length > 2 * this.entries.size + SLACK)
      await this.rewrite(this.entries, this.changedAt).catch(() => undefined);
  }

  private async rewrite(entries: Map<string, Entry>, changedAt: number): Promise<void> {
    const lines: Line[] = [{ changedAt }];
    await inSlices(entries.values(), (set) => lines.push({ set }));
    await this.journal.rewrite(lines);
    Object.assign(this, { entries, changedAt });
  }
}
