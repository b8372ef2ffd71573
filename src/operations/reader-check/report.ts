// Prints each check as it ends, and the reply times and trace of them all at the end.
import { hexNumber } from '../../base/bytes';
import { messageOf, StrongLinkError } from '../../base/errors';
import type { Counters } from '../../link/line-record';
import type { TraceEntry } from '../../link/trace';
import { ReplyTimes } from './reply-times';

const MAX_LINES_A_CHECK = 1000;

export interface Finding {
  title: 'Reader' | 'Tags' | 'Polling' | 'Memory' | 'NDEF' | 'Timing';
  verdict: 'ok' | 'skipped' | 'slow' | 'failed';
  text: string;
}

interface Chapter {
  title: string;
  lines: string[];
  polls: Set<string>;
  leftOut: number;
}

function chapterOf(title: string): Chapter {
  return { title, lines: [], polls: new Set(), leftOut: 0 };
}

function exchangeText({ name, code, request, outcome, status, meaning, reply }: TraceEntry): string {
  const answer = status === undefined ? [outcome] : [outcome, `(${hexNumber(status)})`, meaning, reply];
  return [name ?? 'unknown', `(${code})`, request, '->', ...answer].filter(Boolean).join(' ');
}

export class Report {
  readonly findings: Finding[] = [];
  private readonly times = new ReplyTimes();
  private readonly startedAt = Date.now();
  private readonly chapters: Chapter[] = [];
  private chapter = chapterOf('');

  constructor(readonly print: (line: string) => void) {}

  get hasFailures(): boolean {
    return this.findings.some(({ verdict }) => verdict === 'failed');
  }

  /** `work` says what it found. Gives whether it worked. What the reader or tag lacks is no failure. */
  async check(title: Finding['title'], work: () => Promise<string>): Promise<boolean> {
    this.chapter = chapterOf(title);
    this.chapters.push(this.chapter);
    try {
      this.say({ title, verdict: 'ok', text: await work() });
      return true;
    } catch (error) {
      const code = error instanceof StrongLinkError ? error.code : undefined;
      const text = `${code ? `${code}: ` : ''}${messageOf(error)}`;
      this.say({ title, verdict: code === 'UNSUPPORTED' ? 'skipped' : 'failed', text });
      return false;
    } finally {
      this.chapter = chapterOf('Between checks, or closing');
      this.chapters.push(this.chapter);
    }
  }

  /** Late replies slow everything down, but are no failure. */
  judgeTiming(port: string): void {
    const timing = this.times.judge(port);
    if (timing) this.say({ title: 'Timing', verdict: timing.isLate ? 'slow' : 'ok', text: timing.text });
  }

  /** Of the polls that wait for a tag, each different exchange is kept once. */
  record(entry: TraceEntry): void {
    const { chapter } = this;
    const text = exchangeText(entry);
    this.times.add(entry);
    if (entry.poll && chapter.polls.has(text)) return;
    if (entry.poll) chapter.polls.add(text);
    if (chapter.lines.length >= MAX_LINES_A_CHECK) chapter.leftOut++;
    else chapter.lines.push(`${String(entry.time - this.startedAt).padStart(7)} ms  ${text}`);
  }

  finish(counters: Counters): void {
    const times = this.times.table();
    if (times.length > 0) this.print(`\n${times.join('\n')}`);
    this.print(
      "\nTrace. Keys are shown as **, but it holds the tag's UID and memory: look before you share it.",
    );
    for (const { title, lines, leftOut } of this.chapters) {
      if (lines.length > 0) this.print(`\n${title}\n${lines.join('\n')}`);
      if (leftOut > 0) this.print(`and ${leftOut} more exchanges`);
    }
    const counts = Object.entries(counters).map(([name, count]) => `${name} ${count}`);
    this.print(`\n${counts.join(', ')}`);
    this.print(this.hasFailures ? 'Something failed: see the top of this report.' : 'Nothing failed.');
  }

  private say(finding: Finding): void {
    const { title, verdict, text } = finding;
    this.findings.push(finding);
    this.print(`${(verdict === 'failed' ? 'FAILED' : verdict).padEnd(8)}${title.padEnd(10)}${text}`);
  }
}
