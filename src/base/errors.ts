export const ERROR_CODES = [
  'BAD_INPUT',
  'NEEDS_CONFIRM',
  'UNSUPPORTED',
  'NO_TAG',
  'WRONG_TAG',
  'AUTH_FAILED',
  'READ_FAILED',
  'WRITE_FAILED',
  'LOCK_FAILED',
  'COMMAND_FAILED',
  'BAD_DATA',
  'NO_SPACE',
  'OUT_OF_RANGE',
  'OUTCOME_UNKNOWN',
  'TIMEOUT',
  'DISCONNECTED',
  'BUSY',
  'TAG_RESTING',
  'STORE_FAILED',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Plain JSON that a flow can act on. Never holds a key. */
export type ErrorDetails = Record<string, unknown>;

/** Node-RED copies `code` and `cause` into `msg.error` only when they are own properties. */
export class StrongLinkError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    override readonly cause: ErrorDetails = {},
  ) {
    super(message);
  }

  /** The same failure, with a further sentence and more details. */
  adding(sentence: string, details: ErrorDetails): StrongLinkError {
    return new StrongLinkError(this.code, `${this.message} ${sentence}`.trimEnd(), {
      ...this.cause,
      ...details,
    });
  }
}

export function badInput(message: string, details?: ErrorDetails): StrongLinkError {
  return new StrongLinkError('BAD_INPUT', message, details);
}

export function badData(message: string, details?: ErrorDetails): StrongLinkError {
  return new StrongLinkError('BAD_DATA', message, details);
}

export function unsupported(message: string): StrongLinkError {
  return new StrongLinkError('UNSUPPORTED', message);
}

/** `change` completes the sentence "… cannot be undone". */
export function needsConfirm(change: string, advice = ''): StrongLinkError {
  const message = `${change} cannot be undone, so nothing was written. Set confirm to true to go ahead. ${advice}`;
  return new StrongLinkError('NEEDS_CONFIRM', message.trimEnd());
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is StrongLinkError {
  return error instanceof StrongLinkError && codes.includes(error.code);
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}
