import type { Protocol } from '../protocol/command';
import { replyParser, type FrameParser } from '../protocol/framing/frame-parser';
import type { Reply, Request } from '../protocol/framing/framing';
import type { LineRecord } from './line-record';
import type { Unanswered } from './unanswered';

/** The code of a reply to a request that the reader could not make out. */
export const GARBLED = 0;

function hasEmptyReply({ commands }: Protocol, code: number): boolean {
  return Object.values(commands).some((row) => row.code === code && Object.keys(row.reply).length === 0);
}

/** Picks the reply to the current request out of what arrives: junk, echoes and late replies. */
export class ReplyMatcher {
  /** The device id of its reader, once there has been another on the wire. Alone, a clone may give any. */
  onlyFrom: number | undefined;
  private readonly parser: FrameParser<Reply>;
  private readonly unanswered: Unanswered;
  private code: number | undefined;
  private sent: Buffer | undefined;
  private echoMayBeReply = false;
  private sawEcho = false;
  private lineEchoes = false;

  constructor(
    readonly protocol: Protocol,
    private readonly record: LineRecord,
  ) {
    const knownCodes = new Set([GARBLED, ...Object.values(protocol.commands).map(({ code }) => code)]);
    this.unanswered = record.unansweredIn(protocol.framing);
    this.parser = replyParser(protocol.framing, {
      isKnownCode: (code) => code === this.code || knownCodes.has(code),
      onDiscard: (byteCount) => (record.counters.discardedBytes += byteCount),
      onEcho: () => (this.sawEcho = true),
    });
  }

  get isMidFrame(): boolean {
    return this.parser.pendingLength > 0;
  }

  expect({ code, data }: Request, sent: Buffer): void {
    this.code = undefined;
    this.match(this.parser.flush());
    this.code = code;
    this.sent = sent;
    this.echoMayBeReply = data.length === 1 && data[0] === 0 && hasEmptyReply(this.protocol, code);
    this.sawEcho = false;
    this.unanswered.sent(code);
    this.parser.expectEcho(sent);
  }

  /** `onLate` is called for each reply to an earlier request. */
  receive(bytes: Buffer, onLate: () => void): Reply | undefined {
    return (
      this.match(this.parser.push(bytes), onLate) ?? (this.echoMayBeReply ? this.echoAsReply() : undefined)
    );
  }

  /** The time is up: a false start may have been hiding the reply. */
  giveUp(): Reply | undefined {
    const reply = this.match(this.parser.flush()) ?? this.echoAsReply();
    this.code = undefined;
    return reply;
  }

  /**
   * Some requests equal their own reply, such as the SL013's RF off. On a line that has not been echoing, such
   * bytes may be taken for the reply. The request stays unanswered, in case they were an echo after all.
   */
  private echoAsReply(): Reply | undefined {
    if (!this.sawEcho || this.lineEchoes || !this.sent) return undefined;
    const scan = this.protocol.framing.scanReply(this.sent, 0, () => true);
    return typeof scan !== 'string' && scan.frame.data.length === 0 ? scan.frame : undefined;
  }

  private match(replies: Reply[], onLate?: () => void): Reply | undefined {
    let match: Reply | undefined;
    for (const reply of replies) {
      if (this.onlyFrom !== undefined && reply.deviceId !== this.onlyFrom) continue;
      const wasAsked = this.unanswered.answered(reply.code);
      if (this.code === undefined || (reply.code !== this.code && reply.code !== GARBLED)) {
        this.record.onLateReply?.(reply);
        if (wasAsked) onLate?.();
        continue;
      }
      match = reply;
      this.code = undefined;
      this.lineEchoes = this.sawEcho;
    }
    return match;
  }
}
