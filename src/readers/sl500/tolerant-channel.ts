import { Channel } from '../../link/channel';
import { Failure } from '../../link/failure';
import { encodeFields, type Command, type Fields, type Values } from '../../protocol/command';
import { SL500_UNSUPPORTED, sl500Commands as commands } from '../../protocol/commands/sl500';
import { transceiveToRead } from '../../protocol/commands/sl500-iso15693';
import type { Reply } from '../../protocol/framing/framing';
import type { KeptState } from '../driver';

const SILENCES_UNTIL_LACKING = 3;
/** ms until a command that seems to be lacking is tried again. */
const REST = 30_000;

/** What a look for tags uses, and older firmware or a clone may lack. */
const DISPENSABLE = new Set<Command>([
  commands.transceive,
  transceiveToRead,
  commands.ultralightCChallenge,
  commands.deselect,
  commands.at020Deselect,
  commands.stSelect,
  commands.srf55vInventory,
]);
const MODES_NOT_IN_MANUAL: unknown[] = ['at88rf020', 'st'];

interface Trial {
  silences: KeptState['silences'];
  firmware: string;
  patience: number;
}

/**
 * The manual promises an answer only to valid commands. So until a dispensable one has been answered, however late,
 * it gets one short try at a time and silence counts as a refusal. After a few silences it is seldom sent.
 */
export class TolerantChannel extends Channel {
  private trial: Trial | undefined;

  /** `silences` outlives the connection, and holds for the reader that gave this `firmware` text. */
  beTolerant(trial: Trial): void {
    this.trial = trial;
  }

  override async ask<Req extends Fields, Rep extends Fields>(
    row: Command<Req, Rep>,
    values: Values<Req>,
    dataLength?: number,
  ): Promise<Values<Rep> | Failure> {
    const mode: unknown = row.code === commands.setMode.code ? values.mode : '';
    const { trial } = this;
    if (!trial || (!DISPENSABLE.has(row) && !MODES_NOT_IN_MANUAL.includes(mode)))
      return super.ask(row, values, dataLength);
    const name = `${trial.firmware} ${row.code} ${String(mode)}`;
    const silence = trial.silences.get(name) ?? { count: 0, lastAt: 0 };
    if (silence === 'answered') return super.ask(row, values, dataLength);
    const refusal = new Failure(this.protocol, SL500_UNSUPPORTED);
    if (silence.count >= SILENCES_UNTIL_LACKING && performance.now() - silence.lastAt < REST) return refusal;
    const reply = await this.tryOut(row.code, encodeFields(row.request, values), trial.patience);
    trial.silences.set(name, reply ? 'answered' : { count: silence.count + 1, lastAt: performance.now() });
    return (reply && this.answerIn(reply, row, false, dataLength)) ?? refusal;
  }

  /** A reader answers in order. So once it has answered another command, this one's reply has come or never will. */
  private async tryOut(code: number, data: Buffer, patience: number): Promise<Reply | undefined> {
    const { record } = this.line;
    let answer = await this.post(code, data, patience);
    if (answer?.code === code) return answer;
    answer = undefined;
    record.onLateReply = (reply) => (answer = reply.code === code ? reply : answer);
    await this.getInStep(code).finally(() => (record.onLateReply = undefined));
    return answer;
  }
}
