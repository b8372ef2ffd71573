// The held events on disk: a line for each event, and lines that say which have gone.
import { Journal } from '../store/journal';
import type { HeldEvent, HeldQueue } from './held-queue';

const FORMAT = { format: 'stronglink-outbox', version: 1 };
/** Dead lines that are not worth a rewrite. */
const SLACK = 100;

interface EventLine {
  id: string;
  at: number;
  topic: string;
  payload: string;
}
type Line = EventLine | { gone: string[] };

function lineOf({ id, at, since, topic, payload }: HeldEvent): EventLine {
  return { id, at: at ?? Math.round(Date.now() - (performance.now() - since)), topic, payload };
}

/** Brings the file into line with a queue. Nothing is written of an event that has gone before the next `save`. */
export class OutboxFile {
  private journal: Journal<Line> | undefined;
  private readonly unsaved = new Set<HeldEvent>();
  private gone: string[] = [];

  constructor(
    /** Throws if there is nowhere to keep it. */
    private readonly path: () => string,
    private readonly queue: HeldQueue,
    private readonly onDamage: (message: string) => void,
  ) {}

  added(event: HeldEvent): void {
    this.unsaved.add(event);
  }

  removed(event: HeldEvent): void {
    if (!this.unsaved.delete(event)) this.gone.push(event.id);
  }

  /** The first call that can read the file puts its events before those of the queue. One call at a time. */
  async save(): Promise<void> {
    const journal = (this.journal ??= await this.load());
    if (this.unsaved.size === 0 && this.gone.length === 0) return;
    const { gone } = this;
    const added = [...this.unsaved];
    this.gone = [];
    this.unsaved.clear();
    try {
      if (journal.length + added.length > 2 * this.queue.size + SLACK)
        return await journal.rewrite(this.queue.all().map(lineOf));
      // Losing a `gone` line to a power cut costs only a duplicate.
      const lines = [...(gone.length > 0 ? [{ gone }] : []), ...added.map(lineOf)];
      await journal.append(lines, { sync: added.length > 0 });
    } catch (error) {
      const waiting = [...added, ...this.unsaved].filter(({ isGone }) => !isGone);
      this.unsaved.clear();
      for (const event of waiting) this.unsaved.add(event);
      this.gone = gone.concat(this.gone);
      throw error;
    }
  }

  private async load(): Promise<Journal<Line>> {
    const { journal, entries, damaged } = await Journal.open<Line>(this.path(), FORMAT, {
      skipDamaged: true,
    });
    const since = performance.now();
    const held = new Map<string, HeldEvent>();
    for (const line of entries) {
      if ('gone' in line) for (const id of line.gone) held.delete(id);
      else held.set(line.id, { ...line, since });
    }
    this.queue.putFirst([...held.values()]);
    if (damaged.length > 0)
      this.onDamage(`${journal.file} has ${damaged.length} damaged line(s), whose events cannot be sent.`);
    return journal;
  }
}
