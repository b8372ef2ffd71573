import { NO_BYTES } from '../../base/bytes';
import { Channel } from '../../link/channel';
import { dataOf, failureOf, type Failure } from '../../link/failure';
import { sl013Commands as commands, sl013Protocol as protocol } from '../../protocol/commands/sl013';
import type { Reply } from '../../protocol/framing/framing';
import { isClassicType } from '../../tags/classic';
import { describeTag, type Tag, type TagType } from '../../tags/tag';
import { antennaIsOff, chooseTag } from '../tag-choice';
import type { Card } from '../card';
import { CardSelector } from '../card-selector';
import type { Driver, DriverContext, Family, RawCommand, Selection, Signals } from '../driver';
import { cycleField, FieldUpkeep } from '../field-upkeep';
import { sendRaw } from '../send-raw';
import { watchIdentity } from '../unaddressed';
import { sl013Classic } from './sl013-classic';

const SELECT = { code: commands.select.code, data: NO_BYTES };
const TYPE_BY_CODE: (TagType | undefined)[] = ['mifare-classic-1k', 'mifare-classic-4k', 'mifare-prox'];

class Sl013Driver implements Driver {
  readonly model = 'SL013';
  readonly channel: Channel;
  readonly signals: Signals = { antenna: (on) => this.setAntenna(on) };
  private readonly field: FieldUpkeep;
  private readonly selector: CardSelector<{ uid: string; typeCode: number }>;
  private isInSession = false;

  constructor(private readonly context: DriverContext) {
    this.field = new FieldUpkeep(context.kept, () => this.setAntenna(context.kept.antennaOn));
    this.selector = new CardSelector(context.line, () => this.channel.ask(commands.select, {}));
    this.channel = new Channel(context.line, protocol, {
      timeout: context.settings.timeout,
      harmless: () => [SELECT, this.secondHarmlessRequest()],
    });
  }

  async look(): Promise<Tag[]> {
    if (this.isInSession) await this.endSession();
    return this.field.find(() => this.selectAny());
  }

  async select({ uid }: Selection): Promise<Card> {
    if (!this.context.kept.antennaOn) throw antennaIsOff();
    const { channel } = this;
    const { tag } = chooseTag(
      (await this.look()).map((found) => ({ tag: found })),
      uid,
    );
    const card: Card = {
      tag,
      ...watchIdentity(channel.line, tag.uid, async () => (await this.look()).at(0)?.uid),
    };
    if (isClassicType(tag.type)) card.classic = sl013Classic(channel, tag.type);
    if (tag.type === 'mifare-prox') {
      // Selecting would end the session, and a swapped card would not be in one.
      card.confirm = undefined;
      card.apdu = {
        open: () => {
          this.isInSession = true;
          return channel.ask(commands.resetCard, {}).then(failureOf);
        },
        exchange: (data) => channel.ask(commands.apdu, { data }).then(dataOf),
      };
    }
    return card;
  }

  runRaw(command: RawCommand): Promise<Reply | Failure> {
    const switchesAntenna = command.code === commands.setAntenna.code && command.data.length === 1;
    if (switchesAntenna) this.context.kept.antennaOn = command.data[0] !== 0;
    if (command.code === commands.resetCard.code) this.isInSession = true;
    this.selector.cardMayBeAwake = true;
    return sendRaw(this.channel, command);
  }

  ping(): Promise<unknown> {
    const { code, data } = this.secondHarmlessRequest();
    return this.channel.send(code, data, 'reads', (reply) => reply);
  }

  async release(): Promise<void> {
    if (this.isInSession) await this.endSession();
  }

  setAntenna(on: boolean): Promise<unknown> {
    this.context.kept.antennaOn = on;
    return this.channel.ask(commands.setAntenna, { on });
  }

  /** A card in an APDU session ignores every select, and the SL013 can end one only by taking its power. */
  private async endSession(): Promise<void> {
    await cycleField(this.context.kept, (on) => this.channel.ask(commands.setAntenna, { on }));
    this.isInSession = false;
  }

  /** The field is set to what it is. RF off could not prove a thing, since its echo would pass for its reply. */
  private secondHarmlessRequest(): { code: number; data: Buffer } {
    if (this.context.kept.antennaOn) return { code: commands.setAntenna.code, data: Buffer.of(1) };
    return { code: commands.readValue.code, data: Buffer.alloc(8) };
  }

  private async selectAny(): Promise<Tag[]> {
    const card = await this.selector.select();
    if (!card) return [];
    return [{ ...describeTag(card.uid, 'iso14443a', TYPE_BY_CODE[card.typeCode] ?? 'unknown'), ...card }];
  }
}

export const sl013Family: Family = {
  protocol,
  async probe({ line }, patience) {
    const reply = await line.exchange(protocol, SELECT, patience);
    if (reply?.code !== SELECT.code) return false;
    return reply.status === 0
      ? [5, 8].includes(reply.data.length)
      : reply.status === 0xff && reply.data.length === 0;
  },
  async connect(context) {
    const driver = new Sl013Driver(context);
    await driver.setAntenna(context.kept.antennaOn);
    return driver;
  },
};
