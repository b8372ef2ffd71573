import { setTimeout as sleep } from 'node:timers/promises';
import { NO_BYTES } from '../../base/bytes';
import type { Channel } from '../../link/channel';
import { failed, type Failure } from '../../link/failure';
import {
  SL500_POWER_UP_BAUD,
  sl500Commands as commands,
  sl500Protocol as protocol,
} from '../../protocol/commands/sl500';
import type { Reply } from '../../protocol/framing/framing';
import type { Model } from '../../protocol/models';
import type { Tag, Technology } from '../../tags/tag';
import { antennaIsOff, chooseTag } from '../tag-choice';
import { CAPABILITIES } from '../capabilities';
import type { Card } from '../card';
import { modelWarning } from '../model-warning';
import type {
  Driver,
  DriverContext,
  Family,
  Pause,
  RawCommand,
  SearchProgress,
  Selection,
  Signals,
} from '../driver';
import { FieldUpkeep } from '../field-upkeep';
import type { Finder, FinderTools, Search } from './finder';
import { Lookout } from './lookout';
import { Radio } from './radio';
import { answers, raiseRate, recoverRate, restoreRate } from './rate';
import { runSl500Raw } from './raw-commands';
import { StFinder } from './st-finder';
import { Sweep } from './sweep';
import { TolerantChannel } from './tolerant-channel';
import { TypeAFinder } from './type-a-finder';
import { typeBFinders } from './type-b-finders';
import { VicinityFinder } from './vicinity-finder';

const HARMLESS = [
  { code: commands.getModel.code, data: NO_BYTES },
  { code: commands.getDeviceId.code, data: NO_BYTES },
] as const;
const BEEP_UNIT = 10;
/** How long the vendor's library waits for a reply. */
const VENDOR_PATIENCE = 100;

function tagsOf(cards: Card[]): Tag[] {
  return cards.map(({ tag }) => tag);
}

class Sl500Driver implements Driver {
  readonly model: Model;
  readonly warning: string | undefined;
  readonly hasModes: boolean;
  readonly signals: Signals = {
    led: (state) => this.channel.ask(commands.setLed, { color: state === 'on' ? 'green' : state }),
    beep: (milliseconds) => this.channel.ask(commands.beep, { time: Math.ceil(milliseconds / BEEP_UNIT) }),
    antenna: (on) => this.tools.radio.setAntenna(on),
  };
  readonly tools: FinderTools;
  private readonly typeA: TypeAFinder;
  private readonly sweep: Sweep;
  private readonly lookout: Lookout;
  private readonly field: FieldUpkeep;

  constructor(
    readonly channel: Channel,
    private readonly context: DriverContext,
    readonly firmware: string | undefined,
  ) {
    const { settings, kept } = context;
    const named = protocol.models.find((model) => firmware?.toUpperCase().includes(model));
    // A clone that names itself otherwise is given the commands that nearly all of them have.
    this.model = settings.model === 'auto' ? (named ?? 'SL500L') : settings.model;
    this.warning = modelWarning(settings, named, firmware);
    const capabilities = CAPABILITIES[this.model];
    const hasModes = (this.hasModes = capabilities.technologies.length > 1);
    const radio = new Radio(channel, kept, hasModes, settings.settleTime);
    this.tools = { channel, radio, kept, capabilities };
    this.typeA = new TypeAFinder(this.tools);
    const finders: Record<Technology, Finder[]> = {
      iso14443a: [this.typeA],
      iso15693: [new VicinityFinder(this.tools)],
      iso14443b: [...typeBFinders(this.tools), new StFinder(this.tools)],
    };
    const wanted = hasModes ? settings.technologies : capabilities.technologies;
    const active = Object.entries(finders).flatMap(([technology, some]) =>
      wanted.includes(technology as Technology) ? some : [],
    );
    this.sweep = new Sweep(active, radio);
    this.lookout = new Lookout(this.sweep, radio, settings.pollInterval);
    this.field = new FieldUpkeep(kept, () => {
      radio.forget();
      return radio.setAntenna(kept.antennaOn);
    });
  }

  look(pause: Pause = sleep): Promise<Tag[]> {
    return this.field.find(() => this.lookout.look(pause), { searchesAgain: false }).then(tagsOf);
  }

  survey(onProgress?: SearchProgress): Promise<Tag[]> {
    return this.searchEveryMode({ purpose: 'survey' }, onProgress);
  }

  inventory(onProgress?: SearchProgress): Promise<Tag[]> {
    return this.searchEveryMode({ purpose: 'all' }, onProgress);
  }

  async select({ uid, forChange, canWait, onProgress }: Selection): Promise<Card> {
    if (!this.context.kept.antennaOn) throw antennaIsOff();
    const search: Search = { purpose: forChange ? 'all' : 'use', uid };
    const options = { isPatient: !canWait, onProgress };
    return chooseTag(await this.field.find(() => this.sweep.search(search, options)), uid);
  }

  async runRaw(command: RawCommand): Promise<Reply | Failure> {
    if (command.isNamed && command.code === commands.transceive.code) await this.turnToTag();
    return runSl500Raw(this.context, this.tools, this.typeA, command);
  }

  ping(): Promise<unknown> {
    return this.channel.ask(commands.getModel, {});
  }

  async release(): Promise<void> {
    await this.typeA.endSession();
    await restoreRate(this.context);
  }

  private searchEveryMode(search: Search, onProgress?: SearchProgress): Promise<Tag[]> {
    const sweep = (): Promise<Card[]> => this.sweep.search(search, { everyMode: true, onProgress });
    return (this.hasModes ? this.field.findAfresh(sweep) : this.field.find(sweep)).then(tagsOf);
  }

  /** Pass-through needs the mode of the tag that is there, unless it goes on from the user's own commands. */
  private async turnToTag(): Promise<void> {
    const { radio, kept } = this.tools;
    const { mode } = radio;
    if (!radio.hasModes || radio.followsUser || !kept.antennaOn) return;
    const found = await this.sweep.search({ purpose: 'use' });
    if (found.length === 0 && mode && (await radio.enter(mode))) await radio.settle(sleep);
  }
}

async function connect(context: DriverContext): Promise<Driver> {
  const { line, settings, kept } = context;
  let driver: Sl500Driver | undefined = undefined;
  const channel = new TolerantChannel(line, protocol, {
    timeout: settings.timeout,
    harmless: () => HARMLESS,
    deviceId: () => kept.deviceId,
    async revive() {
      if (await recoverRate(context)) driver?.tools.radio.forget();
    },
  });
  await raiseRate(context);
  const name = await channel.ask(commands.getModel, {});
  const firmware = failed(name) ? undefined : name.model;
  const patience = Math.min(settings.timeout, VENDOR_PATIENCE + 2 * line.replyTime);
  channel.beTolerant({ silences: kept.silences, firmware: firmware ?? '', patience });
  driver = new Sl500Driver(channel, context, firmware);
  await driver.tools.radio.setAntenna(kept.antennaOn);
  return driver;
}

export const sl500Family: Family = { protocol, powerUpRate: SL500_POWER_UP_BAUD, probe: answers, connect };
