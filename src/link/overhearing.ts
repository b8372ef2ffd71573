import { replyParser, type FrameParser } from '../protocol/framing/frame-parser';
import type { Framing, Reply } from '../protocol/framing/framing';

/** Notes the framing of every reply on a line, whichever request is being waited for. */
export class Overhearing {
  private readonly parsers: Map<Framing, FrameParser<Reply>>;
  private heard = new Set<Framing>();
  private onHeard: (() => void) | undefined;

  constructor(framings: Framing[]) {
    this.parsers = new Map(framings.map((framing) => [framing, replyParser(framing)]));
  }

  /** Resolves with the next reply. */
  next(): Promise<void> {
    return new Promise((resolve) => (this.onHeard = resolve));
  }

  /** The framings heard since the last call. */
  take(): Set<Framing> {
    const { heard } = this;
    this.heard = new Set();
    return heard;
  }

  expectEcho(sent: Buffer): void {
    for (const parser of this.parsers.values()) parser.expectEcho(sent);
  }

  receive(bytes: Buffer): void {
    this.note((parser) => parser.push(bytes));
  }

  /** No more is coming: a false start may have been hiding a reply. */
  flush(): void {
    this.note((parser) => parser.flush());
  }

  private note(repliesIn: (parser: FrameParser<Reply>) => Reply[]): void {
    for (const [framing, parser] of this.parsers) if (repliesIn(parser).length > 0) this.heard.add(framing);
    if (this.heard.size > 0) this.onHeard?.();
  }
}
