import { hasCode, messageOf, StrongLinkError, type ErrorDetails } from '../base/errors';
import { failed, type Failure } from '../link/failure';
import type { Card } from '../readers/card';

export interface Change {
  /** Such as "Writing block 4". */
  what: string;
  failureCode: 'WRITE_FAILED' | 'LOCK_FAILED';
  details: ErrorDetails;
  /** What to check when the tag is unchanged. */
  advice?: string;
  /** For a change that must not be repeated: even the status "no tag" is not taken to mean that nothing happened. */
  isCumulative?: boolean;
  /** Sends the change, once. True if the reader's own read-back has verified it. */
  send(): Promise<Failure | boolean>;
  /** Reads the tag. Undefined if that does not tell. */
  isApplied(wasAccepted: boolean): Promise<boolean | undefined>;
  /** Asked when the tag has refused the change and also refuses to be read: whether its rights explain that. */
  wasForbidden?(): Promise<boolean> | boolean;
  /** Selects the tag again after a failure. */
  recover(): Promise<void>;
}

/** Turns what a write returned into what `Change.send` returns. */
export function readBackOf(data: Buffer): (written: Buffer | Failure | undefined) => Failure | boolean {
  return (written) => (failed(written) ? written : (written?.equals(data) ?? false));
}

function outcomeUnknown({ tag }: Card, { what, details }: Change, reason: string): StrongLinkError {
  const message = `${what} was sent, but could not be checked, so it may or may not have happened. Read the tag before trying again. ${reason}`;
  return new StrongLinkError('OUTCOME_UNKNOWN', message, { ...details, uid: tag.uid });
}

/** A tag that leaves just after it was seen to be changed is still changed. Another in its place casts doubt. */
async function confirmAfterwards(card: Card, isApplied: boolean | undefined): Promise<void> {
  try {
    await card.confirm?.();
  } catch (error) {
    if (!isApplied || !hasCode(error, 'NO_TAG')) throw error;
  }
}

async function check(change: Change, sent: Failure | boolean): Promise<boolean | undefined> {
  if (!failed(sent)) return sent || change.isApplied(true);
  await change.recover();
  try {
    return await change.isApplied(false);
  } catch (error) {
    const isClosed = !sent.isLost && hasCode(error, 'READ_FAILED', 'AUTH_FAILED');
    if (isClosed && (await change.wasForbidden?.())) return false;
    throw error;
  }
}

/**
 * Makes one change and finds out what became of it. Whatever the reader said, the tag has the last word: a
 * refusal can come from a tag that did act, and an acknowledgement from one that did not.
 */
export async function settle(card: Card, change: Change): Promise<void> {
  await card.confirm?.();
  const sent = await change.send();
  let isApplied: boolean | undefined;
  try {
    isApplied = await check(change, sent);
    await confirmAfterwards(card, isApplied);
  } catch (error) {
    const neverArrived = failed(sent) && sent.saysNoTag && !change.isCumulative;
    if (neverArrived && hasCode(error, 'NO_TAG', 'WRONG_TAG')) throw error;
    throw outcomeUnknown(card, change, messageOf(error));
  }
  if (isApplied) return;
  if (isApplied === undefined) throw outcomeUnknown(card, change, 'What the tag now holds does not tell.');
  const { what, failureCode, details, advice = 'Hold it closer and try again.' } = change;
  const error = failed(sent)
    ? sent.toError(failureCode, `${what} failed`, details)
    : new StrongLinkError(failureCode, `${what} was accepted, but the tag did not take it.`, details);
  throw error.adding(advice, {});
}

/** A refusal may be a glitch of the radio, so the tag is selected again and asked once more. */
export async function readTwice<T>(
  read: () => Promise<T | Failure>,
  recover: () => Promise<void>,
): Promise<T | Failure> {
  let answer = await read();
  for (let refusals = 1; failed(answer); refusals++) {
    await recover();
    if (refusals === 2) break;
    answer = await read();
  }
  return answer;
}
