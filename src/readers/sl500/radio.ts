import type { Channel } from '../../link/channel';
import { failed } from '../../link/failure';
import { sl500Commands as commands } from '../../protocol/commands/sl500';
import type { Sl500Mode } from '../../protocol/commands/sl500-system';
import type { KeptState, Pause } from '../driver';
import { cycleField } from '../field-upkeep';

/** The antenna, and the mode of a model that has several. */
export class Radio {
  mode: Sl500Mode | undefined;
  /** The mode and the tag's state are as the user's own commands left them. */
  followsUser = false;
  private changedAt = -Infinity;
  private isAntennaSet = false;

  constructor(
    private readonly channel: Channel,
    private readonly kept: KeptState,
    readonly hasModes: boolean,
    private readonly settleTime: number,
  ) {}

  /** ms until a tag that has just been given power can be expected to answer. */
  get settlesIn(): number {
    return Math.max(0, this.changedAt + this.settleTime - performance.now());
  }

  /** A timer can fire a little early, hence the extra millisecond. */
  async settle(pause: Pause): Promise<void> {
    if (this.settlesIn > 0) await pause(Math.ceil(this.settlesIn) + 1);
  }

  /** Whether the reader is now in this mode. Not all firmware has every one. */
  async enter(mode: Sl500Mode): Promise<boolean> {
    if (!this.isAntennaSet) await this.setAntenna(this.kept.antennaOn);
    if (!this.hasModes || mode === this.mode) return true;
    this.mode = undefined;
    if (failed(await this.channel.ask(commands.setMode, { mode }))) return false;
    this.entered(mode);
    return true;
  }

  /**
   * A tag may need time to power up after a change of mode or field, and most do not. So it is asked for at once
   * and, if that finds nothing, again after `pause` has let that time pass. Without a pause it is asked for once.
   */
  async seek<T>(mode: Sl500Mode, ask: () => Promise<T | undefined>, pause?: Pause): Promise<T | undefined> {
    this.followsUser = false;
    if (!(await this.enter(mode))) return undefined;
    const wasSettled = this.settlesIn === 0;
    const found = await ask();
    if (found !== undefined || wasSettled || !pause) return found;
    await this.settle(pause);
    return (await this.enter(mode)) ? ask() : undefined;
  }

  entered(mode: Sl500Mode | undefined): void {
    this.mode = mode;
    this.changedAt = performance.now();
  }

  /** Whether the field was on before is not known after a connection or a power cut. */
  async setAntenna(on: boolean): Promise<unknown> {
    this.kept.antennaOn = on;
    this.isAntennaSet = true;
    const answer = await this.channel.ask(commands.setAntenna, { on });
    this.changedAt = performance.now();
    return answer;
  }

  async cycleField(): Promise<void> {
    await cycleField(this.kept, (on) => this.channel.ask(commands.setAntenna, { on }));
    this.changedAt = performance.now();
  }

  /** The reader may have lost power. */
  forget(): void {
    this.mode = undefined;
    this.isAntennaSet = false;
  }
}
