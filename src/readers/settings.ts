// A reader's settings, as the config node holds them. Pure: the editor validates with the same parsers.
import { bytesOfLength } from '../base/parse-bytes';
import { integer, isMissing, listOf, oneOf, type Parser } from '../base/parse-values';
import { parsePortName } from '../link/ports/port-name';
import { BAUD_RATES, MODELS, type Model } from '../protocol/models';
import { sl500Protocol } from '../protocol/commands/sl500';
import { TECHNOLOGIES, type Technology } from '../tags/tag';
import { parseOutputPin, type OutputPin } from './pins';

export const TYPE_TABLES = ['older', 'sl025', 'sl032v3'] as const;
export type TypeTable = (typeof TYPE_TABLES)[number];

export interface ReaderSettings {
  port: string;
  model: Model | 'auto';
  baud: number | 'auto';
  deviceId: number;
  technologies: readonly Technology[];
  timeout: number;
  pollInterval: number;
  /** SL500F: ms that a tag may need after a change of mode before it answers. */
  settleTime: number;
  typeTable: TypeTable | 'auto';
  ledPin: OutputPin | 'none';
  /** The level of `ledPin` that lights the LED. */
  ledLevel: 'low' | 'high';
}

export const DEFAULT_SETTINGS: Omit<ReaderSettings, 'port'> = {
  model: 'auto',
  baud: 'auto',
  deviceId: 0,
  technologies: TECHNOLOGIES,
  timeout: 500,
  pollInterval: 50,
  settleTime: 50,
  typeTable: 'auto',
  ledPin: 'none',
  ledLevel: 'low',
};

export const SETTING_PARSERS: { [Name in keyof ReaderSettings]: Parser<ReaderSettings[Name]> } = {
  port: parsePortName,
  model: oneOf(['auto', ...MODELS]),
  baud(value, name) {
    const choice = oneOf(['auto', ...BAUD_RATES.map(String)])(
      typeof value === 'number' ? String(value) : value,
      name,
    );
    return choice === 'auto' ? choice : Number(choice);
  },
  deviceId: (value, name) => bytesOfLength(2)(value, name).readUInt16BE(),
  technologies(value, name) {
    if (value === 'all') return TECHNOLOGIES;
    const chosen = listOf(oneOf(TECHNOLOGIES))(value, name);
    return chosen.length > 0 ? chosen : TECHNOLOGIES;
  },
  timeout: integer(10, 60_000),
  pollInterval: integer(0, 3_600_000),
  settleTime: integer(0, 1000),
  typeTable: oneOf(['auto', ...TYPE_TABLES]),
  ledPin: (value, name) => (value === 'none' ? value : parseOutputPin(value, name)),
  ledLevel: oneOf(['low', 'high']),
};

function isAddressed({ model, deviceId }: ReaderSettings): boolean {
  return deviceId !== 0 && (model === 'auto' || sl500Protocol.models.includes(model));
}

/** Whether two readers may be on one port: each must answer only to a device id of its own. */
export function canShare(one: ReaderSettings, other: ReaderSettings): boolean {
  return isAddressed(one) && isAddressed(other) && one.deviceId !== other.deviceId;
}

export function parseSettings(config: Record<string, unknown>): ReaderSettings {
  const settings: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  for (const name of Object.keys(SETTING_PARSERS) as (keyof ReaderSettings)[]) {
    if (name === 'port' || !isMissing(config[name]))
      settings[name] = SETTING_PARSERS[name](config[name], name);
  }
  return settings as unknown as ReaderSettings;
}
