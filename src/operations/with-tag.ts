import { unsupported } from '../base/errors';
import { RecentMap } from '../base/recent-map';
import { readerCannot } from '../readers/capabilities';
import type { Reader } from '../readers/reader';
import { familyOf, type Tag } from '../tags/tag';
import { ClassicMemory } from '../memory/classic-memory';
import { SimpleMemory } from '../memory/simple-memory';
import type { Hints, KeyChoice, MemoryContext, TagMemory } from '../memory/tag-memory';
import { Type2Memory } from '../memory/type2-memory';
import { VicinityMemory } from '../memory/vicinity-memory';

/** Which tag to act on, and how to get into it. */
export interface TagTarget {
  uid?: string;
  wait?: number;
  keys?: KeyChoice;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

/** One selected tag, for the length of one operation. */
export interface TagSession extends MemoryContext {
  tag: Tag;
  /** Throws UNSUPPORTED for a tag without blocks. Always the same object. */
  memory(): TagMemory;
  /** Also a checkpoint. */
  progress(done: number, total: number): void;
}

export interface TagResult<T> {
  tag: Tag;
  result: T;
}

const hintsByReader = new WeakMap<Reader, Hints>();

function hintsOf(reader: Reader): Hints {
  const hints = hintsByReader.get(reader) ?? { sectorKeys: new RecentMap(1024), chips: new RecentMap(64) };
  hintsByReader.set(reader, hints);
  return hints;
}

function memoryOf(context: MemoryContext): TagMemory {
  const { tag, classic, pages, vicinity, simple } = context.card;
  if (classic) return new ClassicMemory(context, classic);
  if (pages) return new Type2Memory(context, pages);
  if (vicinity) return new VicinityMemory(context, vicinity);
  if (simple) return new SimpleMemory(context, simple);
  const family = familyOf(tag.type);
  if (family && family !== 'smartcard') {
    throw context.readerCannot(`use the memory of a tag of type ${tag.type}`, ({ families }) =>
      families.includes(family),
    );
  }
  const cure =
    tag.typeCode === undefined || family
      ? ''
      : " If it is a Mifare tag, check the type table in the reader's settings.";
  throw unsupported(
    `A tag of type ${tag.type} has no blocks that this package knows. A smart card takes APDUs through the command node.${cure}`,
  );
}

export function classicMemoryOf(session: TagSession): ClassicMemory | undefined {
  const memory = session.card.classic && session.memory();
  return memory instanceof ClassicMemory ? memory : undefined;
}

/** Holds the reader for the whole of `work`, with the right tag selected. */
export function withTag<T>(
  reader: Reader,
  target: TagTarget,
  intent: 'read' | 'change',
  work: (session: TagSession) => Promise<T>,
): Promise<TagResult<T>> {
  return reader.run(
    async (driver, turn) => {
      const card = await driver.select({
        uid: target.uid,
        forChange: intent === 'change',
        canWait: turn.canWait,
        onProgress: turn.onSearchProgress,
      });
      turn.giveWay(card.tag.uid);
      let memory: TagMemory | undefined;
      const session: TagSession = {
        card,
        intent,
        tag: card.tag,
        keys: target.keys ?? { keys: [] },
        hints: hintsOf(reader),
        checkpoint: () => reader.checkNotStopping(target.signal),
        readerCannot: (what, can) => readerCannot(driver.model, what, can),
        memory: () => (memory ??= memoryOf(session)),
        progress(done, total) {
          session.checkpoint();
          target.onProgress?.(done, total);
        },
      };
      const result = await work(session);
      // Each change has confirmed its own tag. What was read is worth nothing if another tag gave it.
      if (intent === 'read') await card.confirm?.();
      return { tag: card.tag, result };
    },
    { ...target, intent },
  );
}
