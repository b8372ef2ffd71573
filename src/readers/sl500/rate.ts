// The SL500's baud rate, which is 19200 after every power-up and ours to change on a local port.
import { NO_BYTES } from '../../base/bytes';
import {
  SL500_POWER_UP_BAUD,
  sl500Commands as commands,
  sl500Protocol as protocol,
} from '../../protocol/commands/sl500';
import type { Reply } from '../../protocol/framing/framing';
import type { DriverContext } from '../driver';

const FASTEST = 115200;

/** Asks twice, because stray bytes may have left the reader in the middle of a frame. */
export async function answers({ line, kept }: DriverContext, patience: number): Promise<boolean> {
  const request = { code: commands.getModel.code, data: NO_BYTES, deviceId: kept.deviceId };
  for (let asked = 0; asked < 2; asked++) {
    const reply = await line.exchange(protocol, request, patience);
    if (reply?.code === request.code && reply.status === 0) return true;
  }
  return false;
}

/** A share of the timeout, so that a vain try is soon over; but enough for a reader as slow as this one. */
function briefPatience({ line, settings }: DriverContext, share: number): number {
  return Math.min(settings.timeout, Math.max(settings.timeout * share, 2 * line.replyTime));
}

function orderRate({ line, kept, settings }: DriverContext, baud: number): Promise<Reply | undefined> {
  const field = commands.setBaud.request.baud;
  const data = field.encode(field.parse(baud, 'baud', 'hex'));
  return line.exchange(
    protocol,
    { code: commands.setBaud.code, data, deviceId: kept.deviceId },
    settings.timeout,
  );
}

/** Moves both ends to `baud`, or leaves both where they were. Gives the reader's refusal, if it sent one. */
export async function switchRate(
  context: DriverContext,
  baud: number,
): Promise<{ switched: boolean; reply?: Reply }> {
  const { line } = context;
  const from = line.baud;
  if (from === undefined) return { switched: false };
  // The adapter is tried first: a reader sent to a rate that it lacks would be out of reach.
  if (!(await line.setBaud(baud)) || !(await line.setBaud(from))) return { switched: false };
  const reply = await orderRate(context, baud);
  if (reply && reply.status !== 0) return { switched: false, reply };
  await line.setBaud(baud);
  if (await answers(context, briefPatience(context, 1 / 2))) return { switched: true };
  // The reader may have switched and be hearing us, though we cannot hear it.
  await orderRate(context, from);
  await line.setBaud(from);
  return { switched: false };
}

export async function raiseRate(context: DriverContext): Promise<void> {
  const { line, kept, settings } = context;
  const wanted = kept.baud ?? (settings.baud === 'auto' ? FASTEST : settings.baud);
  if (line.baud !== wanted) await switchRate(context, wanted);
}

/** Whether the reader had fallen silent because a power cut put it back to 19200. If so, it is raised again. */
export async function recoverRate(context: DriverContext): Promise<boolean> {
  const { line } = context;
  const from = line.baud;
  if (from === undefined || from === SL500_POWER_UP_BAUD) return false;
  await line.setBaud(SL500_POWER_UP_BAUD);
  const isBack = await answers(context, briefPatience(context, 1 / 5));
  await (isBack ? raiseRate(context) : line.setBaud(from));
  return isBack;
}

export async function restoreRate(context: DriverContext): Promise<void> {
  const { baud } = context.line;
  if (baud !== undefined && baud !== SL500_POWER_UP_BAUD) await orderRate(context, SL500_POWER_UP_BAUD);
}
