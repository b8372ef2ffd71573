// During a deploy the nodes after this one, and the Catch nodes, may be gone. The log is then the only trace.
import { hasCode, messageOf, StrongLinkError } from '../../src/base/errors';
import { isPlainObject } from '../../src/base/parse-values';
import type { RunOptions } from '../../src/readers/queueing/admission';

/** Of a result. Never what was read or written, which may hold keys. */
const TOLD = ['operation', 'id', 'block', 'count', 'amount', 'value', 'balance', 'repeated', 'written'];

/** What to log of one message, if it may have changed a tag. */
export class LastWords {
  private tag: { uid: string; intent: RunOptions['intent'] } | undefined;

  readonly onBegin: RunOptions['onBegin'] = (uid, intent) => void (this.tag = { uid, intent });

  ofSuccess(result: unknown): string | undefined {
    if (this.tag?.intent === 'read') return undefined;
    const facts = isPlainObject(result) ? Object.entries(result).filter(([name]) => TOLD.includes(name)) : [];
    return this.sentence('succeeded', '', Object.fromEntries(facts));
  }

  ofFailure(error: unknown): string | undefined {
    const { results, ...cause } = error instanceof StrongLinkError ? error.cause : { results: undefined };
    // The command node selects no tag, and says how many of its commands ran.
    const hasRunSome = Array.isArray(results) && results.length > 0;
    if (this.tag?.intent !== 'change' && !hasRunSome && !hasCode(error, 'OUTCOME_UNKNOWN')) return undefined;
    const code = error instanceof StrongLinkError ? ` with ${error.code}` : '';
    return this.sentence(`failed${code}`, messageOf(error), cause);
  }

  private sentence(outcome: string, reason: string, facts: object): string {
    const subject = this.tag ? `A message for the tag ${this.tag.uid}` : 'A message';
    const details = Object.keys(facts).length > 0 ? JSON.stringify(facts) : '';
    return [`${subject} ${outcome} while the flow was being stopped.`, reason, details]
      .filter(Boolean)
      .join(' ');
  }
}
