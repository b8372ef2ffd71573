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

  /** `onReply` is called if these bytes complete one. */
  receive(bytes: Buffer, onReply: () => void): void {
    if (this.note((parser) => parser.push(bytes))) onReply();
  }

  /** No more is coming: a false start may have been hiding a reply. */
  flush(): void {
    this.note((parser) => parser.flush());
  }

  private note(repliesIn: (parser: FrameParser<Reply>) => Reply[]): boolean {
    const found = [...this.parsers].filter(([, parser]) => repliesIn(parser).length > 0);
    for (const [framing] of found) this.heard.add(framing);
    if (found.length > 0) this.onHeard?.();
    return found.length > 0;
  }
}
