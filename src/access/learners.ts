// Those who wait for the next unknown tag. Each tag goes to the one that has waited longest.
import { StrongLinkError } from '../base/errors';

const MOST_WAITING = 100;

export class Learners {
  private readonly waiting = new Set<(outcome: string | StrongLinkError) => void>();

  /** Resolves with the tag's UID. */
  next(wait: number, signal: AbortSignal): Promise<string> {
    if (this.waiting.size >= MOST_WAITING)
      throw new StrongLinkError('BUSY', `${MOST_WAITING} messages are waiting to learn a tag already.`);
    return new Promise((resolve, reject) => {
      const finish = (outcome: string | StrongLinkError): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', stop);
        this.waiting.delete(finish);
        if (typeof outcome === 'string') resolve(outcome);
        else reject(outcome);
      };
      const stop = (): void => finish(stopped());
      const message = `No unknown tag was tapped within ${wait} ms. It must reach a check node of this list; lift one that lies on the reader, and tap it again.`;
      const timer = setTimeout(() => finish(new StrongLinkError('NO_TAG', message)), wait);
      this.waiting.add(finish);
      signal.addEventListener('abort', stop);
      if (signal.aborted) stop();
    });
  }

  /** Whether anyone took it. */
  offer(uid: string): boolean {
    const [first] = this.waiting;
    first?.(uid);
    return first !== undefined;
  }

  close(): void {
    for (const finish of this.waiting) finish(stopped());
  }
}

function stopped(): StrongLinkError {
  return new StrongLinkError('NO_TAG', 'The flow was stopped before an unknown tag was tapped.');
}
