const REMEMBERED = 64;

/**
 * The codes of requests whose replies may still come, oldest first. Replies carry no sequence number, but a
 * reader answers in order: a reply settles the oldest request with its code, and all before that one.
 */
export class Unanswered {
  private readonly codes: number[] = [];

  sent(code: number): void {
    if (this.codes.push(code) > REMEMBERED) this.codes.shift();
  }

  /** Whether such a request was open. */
  answered(code: number): boolean {
    return this.codes.splice(0, this.codes.indexOf(code) + 1).length > 0;
  }

  /** The oldest request that must be settled before `code` is sent. Harmless ones of another code need not be. */
  obstacleTo(code: number, harmlessCodes: readonly number[]): number | undefined {
    return this.codes.find((open) => open === code || !harmlessCodes.includes(open));
  }
}
