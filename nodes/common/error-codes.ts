// Node-RED 4.0 hands a Catch node an error's `cause`, but not its `code`. So the code is put back, found by the cause.
import type { NodeAPI } from 'node-red';
import { StrongLinkError, type ErrorCode } from '../../src/base/errors';

interface Delivery {
  msg?: { error?: { code?: unknown; cause?: object } };
}

const codeByCause = new WeakMap<object, ErrorCode>();

/** Call it before an error goes to Catch nodes. */
export function rememberCode(error: Error): void {
  if (error instanceof StrongLinkError) codeByCause.set(error.cause, error.code);
}

function restoreCode({ msg }: Delivery): void {
  const error = msg?.error;
  const code = error?.cause && codeByCause.get(error.cause);
  if (code) error.code ??= code;
}

/** A hook sees every message of every flow, so later versions go without. */
export function supplyErrorCodes(RED: NodeAPI): void {
  const { version } = RED.settings as { version?: string };
  if (version?.startsWith('4.0.')) RED.hooks.add('onReceive', (event) => restoreCode(event as Delivery));
}
