import { badData, type StrongLinkError } from '../../base/errors';
import { refusal } from '../../memory/write-checks';

/** Where a formatted tag keeps its message. */
export interface NdefStore {
  /** The longest message, in bytes. */
  capacity: number;
  /** Present when the tag could be made to hold more. */
  whyNoLarger?: string;
  /** Throws for a message that the tag says it has room for, and that still cannot be written. */
  checkLimit?(length: number): Promise<void>;
  isWritable(): Promise<boolean>;
  read(): Promise<Buffer>;
  /** At every step the tag holds the old message, an empty one or the new one. `message` fits. */
  write(message: Buffer): Promise<void>;
  /** Also overwrites the old message with zeros. */
  erase(): Promise<void>;
}

/** `confirmFor` says why formatting needs confirm, if it does. */
export function notFormatted(confirmFor?: string): StrongLinkError {
  const confirm = confirmFor ? ` and confirm set to true, since ${confirmFor}` : '';
  const message = `This tag is not formatted for NDEF. Use the NDEF node with operation format${confirm}.`;
  return badData(message, { formatted: false });
}

export function markedReadOnly(block: number): StrongLinkError {
  return refusal(block, 'This tag is marked as read-only.');
}
