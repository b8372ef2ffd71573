import { NO_BYTES } from '../base/bytes';
import type { Channel } from '../link/channel';
import type { Failure } from '../link/failure';
import type { Reply } from '../protocol/framing/framing';
import type { RawCommand } from './driver';

const PATIENCE_WITH_SILENT_COMMANDS = 100;

/** Gives the reply whatever its status. A code that no table knows is never resent. */
export async function sendRaw(channel: Channel, { code, data, row }: RawCommand): Promise<Reply | Failure> {
  if (!row?.answered) return channel.send(code, data, row?.effect ?? 'changes', (reply) => reply);
  const reply = await channel.post(code, data, PATIENCE_WITH_SILENT_COMMANDS);
  return reply ?? { code, status: 0, data: NO_BYTES };
}
