import { NO_BYTES } from '../../base/bytes';
import { unsupported } from '../../base/errors';
import { Channel } from '../../link/channel';
import { failed, type Failure } from '../../link/failure';
import { sl015Commands as commands, sl015Protocol as protocol } from '../../protocol/commands/sl015';
import type { Reply } from '../../protocol/framing/framing';
import type { DetectedModel } from '../../protocol/models';
import type { Tag, TagType } from '../../tags/tag';
import { describeVicinityTag, vicinityChipOf } from '../../tags/vicinity';
import { chooseTag } from '../tag-choice';
import type { LedState } from '../capabilities';
import type { Card } from '../card';
import type { Driver, DriverContext, Family, RawCommand, Selection, Signals } from '../driver';
import type { PinLevels } from '../pins';
import { sendRaw } from '../send-raw';
import { watchIdentity } from '../unaddressed';
import { sl015Access } from './sl015-access';

const TAG_INFO = { code: commands.getTagInfo.code, data: NO_BYTES };
const SECURITY_OF_FIRST_BLOCK = { code: commands.getSecurity.code, data: Buffer.of(0, 1) };
const TYPE_BY_CODE: Record<number, TagType | undefined> = { 0x31: 'tag-it', 0x32: 'icode-sli' };

/** The manual does not say how long a reset takes. */
const RESET_PROBES = 30;
const RESET_PATIENCE = 100;

/** The reader has codes for two types. Only the UID names the others. */
function typeOf({ uid, typeCode }: { uid: string; typeCode: number }): TagType {
  const { type } = vicinityChipOf(uid);
  const hasCode = type === 'unknown' || Object.values(TYPE_BY_CODE).includes(type);
  return hasCode ? (TYPE_BY_CODE[typeCode] ?? 'unknown') : type;
}

async function probe({ line }: DriverContext, patience: number): Promise<boolean> {
  const reply = await line.exchange(protocol, TAG_INFO, patience);
  return reply?.code === TAG_INFO.code && [0x00, 0x01, 0x04].includes(reply.status);
}

class Sl015Driver implements Driver {
  readonly model: DetectedModel;
  readonly channel: Channel;
  readonly signals: Signals = {
    led: (state) => this.setLed(state),
    pins: (levels) => this.setPins(levels),
    reset: () =>
      this.runRaw({ code: commands.reset.code, data: NO_BYTES, row: commands.reset, isNamed: true }),
  };

  constructor(private readonly context: DriverContext) {
    const { model, timeout } = context.settings;
    this.model = model === 'auto' ? 'SL015-family' : model;
    this.channel = new Channel(context.line, protocol, {
      timeout,
      harmless: () => [TAG_INFO, SECURITY_OF_FIRST_BLOCK],
    });
  }

  async look(): Promise<Tag[]> {
    const info = await this.channel.ask(commands.getTagInfo, {});
    if (failed(info)) return [];
    return [{ ...describeVicinityTag(info.uid, typeOf(info)), ...info }];
  }

  async select({ uid }: Selection): Promise<Card> {
    const { tag } = chooseTag(
      (await this.look()).map((found) => ({ tag: found })),
      uid,
    );
    const identity = watchIdentity(this.context.line, tag.uid, async () => (await this.look()).at(0)?.uid);
    return { tag, ...identity, vicinity: sl015Access(this.channel, tag) };
  }

  async runRaw(command: RawCommand): Promise<Reply | Failure> {
    const reply = await sendRaw(this.channel, command);
    if (command.code === commands.reset.code) {
      for (let n = 0; n < RESET_PROBES; n++) if (await probe(this.context, RESET_PATIENCE)) break;
    }
    return reply;
  }

  ping(): Promise<unknown> {
    return this.look();
  }

  private setLed(state: LedState): Promise<unknown> {
    const on = state !== 'off';
    if (this.model === 'CM015M') return this.channel.ask(commands.setLed, { on });
    const { ledPin, ledLevel } = this.context.settings;
    if (ledPin === 'none') {
      throw unsupported(
        "The SL015B has no LED command. Name the pin that drives the LED in the reader's settings.",
      );
    }
    return this.setPins({ [ledPin]: on === (ledLevel === 'high') });
  }

  private setPins(levels: PinLevels): Promise<unknown> {
    let mask = 0;
    let value = 0;
    for (const [pin, isHigh] of Object.entries(levels)) {
      const bit = 1 << Number(pin.slice('PA'.length));
      mask |= bit;
      if (isHigh) value |= bit;
    }
    return this.channel.ask(commands.setPins, { mask, value });
  }
}

export const sl015Family: Family = {
  protocol,
  probe,
  connect: (context) => Promise.resolve(new Sl015Driver(context)),
};
