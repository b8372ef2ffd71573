// Follows what the user's own commands do to an SL500.
import { setTimeout as sleep } from 'node:timers/promises';
import { NO_BYTES } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import { failed, Failure } from '../../link/failure';
import { decodeFields } from '../../protocol/command';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import type { Sl500Mode } from '../../protocol/commands/sl500-system';
import type { Reply } from '../../protocol/framing/framing';
import type { DriverContext, RawCommand } from '../driver';
import { sendRaw } from '../send-raw';
import type { FinderTools } from './finder';
import { switchRate } from './rate';
import type { TypeAFinder } from './type-a-finder';
import { deselectTypeB } from './type-b-finders';

/** The second byte of a code names its group. */
const SYSTEM_GROUP = 0x01;
const MODE_OF_GROUP: Record<number, Sl500Mode | undefined> = {
  0x02: 'iso14443a',
  0x05: 'st',
  0x10: 'iso15693',
};

/** Polls leave an SL500F in any mode, so a command called by name brings its own. */
function modeFor(code: number, present: Sl500Mode | undefined): Sl500Mode | undefined {
  if (code === commands.requestB.code) return present === 'at88rf020' ? present : 'iso14443b';
  return code === commands.apdu.code ? undefined : MODE_OF_GROUP[code & 0xff];
}

async function changeRate(
  context: DriverContext,
  { channel }: FinderTools,
  baud: number,
): Promise<Reply | Failure> {
  if (context.line.baud === undefined) {
    throw unsupported(
      'The rate cannot be changed through a serial server, which would not follow. Use a local port.',
    );
  }
  const { switched, reply } = await switchRate(context, baud);
  if (!switched) return reply ?? new Failure(channel.protocol);
  context.kept.baud = baud;
  return { code: commands.setBaud.code, status: 0, data: NO_BYTES };
}

/**
 * A poll leaves its card awake, where it ignores being woken. So if a command that wakes all cards was called
 * by name and is refused, the card is put to rest and asked once more.
 */
async function sendToCard(
  { channel }: FinderTools,
  typeA: TypeAFinder,
  command: RawCommand,
): Promise<Reply | Failure> {
  const { code, data, row, isNamed } = command;
  const asksAllCards = isNamed && row && decodeFields(row.request, data)?.cards === 'all';
  const startsSession = code === commands.resetCard.code || code === commands.resetDesfire.code;
  const wakesTypeA = startsSession || code === commands.request.code;
  const wasAwake = typeA.cardState === 'awake' || typeA.cardState === 'inSession';
  if (typeA.cardState === 'absent') typeA.cardState = 'unknown';
  try {
    const reply = await sendRaw(channel, command);
    if (!asksAllCards || failed(reply) || reply.status === 0) return reply;
    if (wakesTypeA && wasAwake) await typeA.endSession();
    else if (code === commands.requestB.code) await deselectTypeB(channel);
    else return reply;
    return await sendRaw(channel, command);
  } finally {
    if (startsSession) typeA.cardState = 'inSession';
    else if (wakesTypeA && typeA.cardState !== 'inSession') typeA.cardState = 'awake';
  }
}

export async function runSl500Raw(
  context: DriverContext,
  tools: FinderTools,
  typeA: TypeAFinder,
  command: RawCommand,
): Promise<Reply | Failure> {
  const { radio, kept } = tools;
  const { code, data } = command;
  const rate = code === commands.setBaud.code && decodeFields(commands.setBaud.request, data);
  if (rate) return changeRate(context, tools, Number(rate.baud));
  if (code === commands.setDeviceId.code && context.line.isShared) {
    throw unsupported(
      'A device id cannot be changed while another reader shares the port. Connect this one alone.',
    );
  }

  const mode = command.isNamed && kept.antennaOn ? modeFor(code, radio.mode) : undefined;
  if (mode && mode !== radio.mode && (await radio.enter(mode)) && radio.hasModes) await radio.settle(sleep);
  if (code === commands.setAntenna.code && data.length === 1) kept.antennaOn = data[0] !== 0;
  if (code === commands.setMode.code) radio.entered(undefined);

  const reply = await sendToCard(tools, typeA, command);
  const isAccepted = !failed(reply) && reply.status === 0;
  if (code === commands.setMode.code || (code & 0xff) !== SYSTEM_GROUP) radio.followsUser = isAccepted;
  if (code === commands.setMode.code && isAccepted)
    radio.entered(decodeFields(commands.setMode.request, data)?.mode);
  if (code === commands.setDeviceId.code && data.length === 2 && kept.deviceId !== 0) {
    // With the reply lost, the reader has one of two ids. Both answer a broadcast.
    if (isAccepted || failed(reply)) kept.deviceId = isAccepted ? data.readUInt16BE() : 0;
  }
  return reply;
}
