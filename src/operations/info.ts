import { TagAbsent } from '../readers/tag-choice';
import { CAPABILITIES, type Capabilities } from '../readers/capabilities';
import type { Driver } from '../readers/driver';
import type { RunOptions } from '../readers/queueing/admission';
import type { Reader } from '../readers/reader';
import type { Counters } from '../link/line-record';
import { commandsOf } from '../protocol/protocols';
import type { Tag } from '../tags/tag';

export interface ReaderInfo {
  model: string;
  /** Null behind a serial server, unless the settings say. */
  baud: number | null;
  firmware?: string;
  name: string;
  port: string;
  capabilities: Omit<Capabilities, 'settings'>;
  commands: string[];
  counters: Counters;
}

export function identifyReader(
  { settings }: Reader,
  { model, firmware, channel }: Driver,
): Pick<ReaderInfo, 'model' | 'baud' | 'firmware'> {
  const baud = channel.line.baud ?? (settings.baud === 'auto' ? null : settings.baud);
  return { model, baud, ...(firmware !== undefined && { firmware }) };
}

function describeReader(reader: Reader, driver: Driver): ReaderInfo {
  const { model } = driver;
  const capabilities: Partial<Capabilities> = structuredClone(CAPABILITIES[model]);
  delete capabilities.settings;
  return {
    ...identifyReader(reader, driver),
    name: reader.name,
    port: reader.settings.port,
    capabilities: capabilities as Capabilities,
    commands: Object.keys(commandsOf(model)),
    counters: { ...reader.counters },
  };
}

export function readerInfo(reader: Reader, options?: RunOptions): Promise<ReaderInfo> {
  return reader.run((driver) => Promise.resolve(describeReader(reader, driver)), options);
}

/** An empty field is an empty list, after `wait` if that is set. */
export async function listTags(reader: Reader, options?: RunOptions): Promise<Tag[]> {
  try {
    return await reader.run(async (driver, turn) => {
      const tags = await (driver.inventory?.(turn.onSearchProgress) ?? driver.look());
      if (tags.length === 0) throw new TagAbsent('NO_TAG', 'No tag is on the reader.');
      return tags;
    }, options);
  } catch (error) {
    if (error instanceof TagAbsent) return [];
    throw error;
  }
}
