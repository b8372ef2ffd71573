import { NO_BYTES } from '../../base/bytes';
import { RecentMap } from '../../base/recent-map';
import { Channel } from '../../link/channel';
import { failed, type Failure } from '../../link/failure';
import { sl025Commands as commands, sl025Protocol as protocol } from '../../protocol/commands/sl025';
import { text } from '../../protocol/fields';
import type { Reply } from '../../protocol/framing/framing';
import type { DetectedModel } from '../../protocol/models';
import { CLASSIC_BLOCKS, FACTORY_KEY, isClassicType, NDEF_KEY } from '../../tags/classic';
import { describeTag, familyOf, type Tag, type TagType } from '../../tags/tag';
import { chooseTag } from '../tag-choice';
import { CAPABILITIES } from '../capabilities';
import type { Card } from '../card';
import { CardSelector } from '../card-selector';
import { modelWarning } from '../model-warning';
import type { Driver, DriverContext, Family, RawCommand, Selection, Signals } from '../driver';
import { sendRaw } from '../send-raw';
import { watchIdentity } from '../unaddressed';
import { sl025Access, sl025Classic } from './sl025-access';
import { TypeTables, type SeenCard } from './type-tables';

// Not select: in the middle of an operation it could put another card in the place of ours.
const HARMLESS = [
  { code: commands.readBlock.code, data: Buffer.of(0) },
  { code: commands.readValue.code, data: Buffer.of(1) },
] as const;

class Sl025Driver implements Driver {
  readonly model: DetectedModel;
  readonly warning: string | undefined;
  readonly signals: Signals = { led: (state) => this.channel.ask(commands.setLed, { on: state !== 'off' }) };
  private readonly tables: TypeTables;
  private readonly examined = new RecentMap<string, true>(64);
  private readonly selector: CardSelector<SeenCard>;
  private mayBeInSession = false;

  constructor(
    readonly channel: Channel,
    { settings }: DriverContext,
    readonly firmware: string | undefined,
  ) {
    const named = protocol.models.find((model) => firmware?.toUpperCase().includes(model));
    this.model = settings.model === 'auto' ? (named ?? 'SL025-family') : settings.model;
    this.warning = modelWarning(settings, named, firmware);
    this.selector = new CardSelector(channel.line, () => channel.ask(commands.select, {}));
    this.tables = new TypeTables(settings.typeTable, firmware);
  }

  async look(): Promise<Tag[]> {
    return (await this.find()).map(({ tag }) => tag);
  }

  async select({ uid }: Selection): Promise<Card> {
    const { tag, types } = chooseTag(await this.find(), uid);
    const { reselect, confirm } = watchIdentity(
      this.channel.line,
      tag.uid,
      async () => (await this.selector.select())?.uid,
    );
    const access = sl025Access(this.channel, types, CAPABILITIES[this.model]);
    // A login ties commands to one card. Nothing shows that page commands need even a select.
    return { tag, reselect, confirm: access.pages && confirm, ...access };
  }

  runRaw(command: RawCommand): Promise<Reply | Failure> {
    this.selector.cardMayBeAwake = true;
    this.mayBeInSession = true;
    return sendRaw(this.channel, command);
  }

  /** A module that does not name its firmware has only commands that reach the card. */
  async ping(): Promise<void> {
    if (this.firmware !== undefined) await this.channel.ask(commands.getFirmware, {});
    else if (!this.mayBeInSession) await this.selector.select();
  }

  private async find(): Promise<{ tag: Tag; types: TagType[] }[]> {
    this.mayBeInSession = false;
    const card = await this.selector.select();
    if (!card) return [];
    const types = this.tables.typesOf(card);
    if (types.length > 1 && !this.examined.has(card.uid)) {
      await this.examine(card, types);
      return this.find();
    }
    const type = types.length === 1 ? types[0] : 'unknown';
    return [{ tag: { ...describeTag(card.uid, 'iso14443a', type), typeCode: card.typeCode }, types }];
  }

  /** Lets a card settle the table: only an Ultralight reads a page, and only a big Classic opens its last sector. */
  private async examine(card: SeenCard, types: TagType[]): Promise<void> {
    this.examined.set(card.uid, true);
    for (const type of types.filter((candidate) => candidate !== 'mifare-classic-mini')) {
      for (const test of this.testsFor(type)) {
        const passed = !failed(await test());
        if ((await this.selector.select())?.uid !== card.uid) return void this.examined.delete(card.uid);
        if (passed) return this.tables.learn(card, type);
      }
    }
  }

  private testsFor(type: TagType): (() => Promise<unknown>)[] {
    if (familyOf(type) === 'type2') return [() => this.channel.ask(commands.readPage, { page: 0 })];
    if (!isClassicType(type)) return [];
    const classic = sl025Classic(this.channel, type, false);
    return [FACTORY_KEY, NDEF_KEY].map(
      (bytes) => () => classic.login(CLASSIC_BLOCKS[type] - 1, { type: 'A', bytes }),
    );
  }
}

/** Some modules may not answer this at all, so silence is no fault. */
async function readFirmware(channel: Channel, timeout: number): Promise<string | undefined> {
  const reply = await channel.post(commands.getFirmware.code, NO_BYTES, timeout);
  return reply?.status === 0 ? text.decode(reply.data) : undefined;
}

export const sl025Family: Family = {
  protocol,
  async probe({ line }, patience) {
    const reply = await line.exchange(protocol, { code: commands.select.code, data: NO_BYTES }, patience);
    return reply?.code === commands.select.code && [0x00, 0x01, 0x0a].includes(reply.status);
  },
  async connect(context) {
    const { timeout } = context.settings;
    const channel = new Channel(context.line, protocol, { timeout, harmless: () => HARMLESS });
    return new Sl025Driver(channel, context, await readFirmware(channel, timeout));
  },
};
