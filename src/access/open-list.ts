// Puts a list together from its files.
import { Turns } from '../base/turns';
import { watchFile } from '../store/user-file';
import { AccessLog, type LogLimits } from './access-log';
import { FileSource } from './file-source';
import { Gate } from './gate';
import { JournalSource } from './journal-source';
import type { Trouble } from './source';
import { TagList } from './tag-list';
import { TimeZone } from './time-zone';

export interface ListSettings extends LogLimits {
  /** The path of our own files, without their endings. */
  stem: string;
  /** The absolute path of the CSV file that is the list. */
  file?: string;
  timezone?: string;
}

export interface OpenList {
  list: TagList;
  gate: Gate;
  trouble(): Trouble | undefined;
  close(): Promise<void>;
}

/** Lists that name the same file must not undo each other's changes. */
const turnsByFile = new Map<string, Turns>();

function turnsOf(file: string | undefined): Turns {
  const turns = (file !== undefined && turnsByFile.get(file)) || new Turns();
  if (file !== undefined) turnsByFile.set(file, turns);
  return turns;
}

/** `onChange` is called when its entries or its trouble may have changed. */
export async function openList(settings: ListSettings, onChange = (): void => undefined): Promise<OpenList> {
  const { stem, file, timezone } = settings;
  const sheet = file === undefined ? undefined : await FileSource.open(file, `${stem}.copy.json`);
  const turns = turnsOf(file);
  const list = new TagList(sheet ?? (await JournalSource.open(`${stem}.journal`)), turns, onChange);
  const gate = new Gate(list, new AccessLog(`${stem}.log`, settings, onChange), new TimeZone(timezone));
  const follow = async (stamp: string): Promise<void> => {
    if (sheet?.needsRefresh(stamp)) await list.refresh();
  };
  const stopWatching = file === undefined ? undefined : watchFile(file, follow);
  return {
    list,
    gate,
    trouble() {
      const { fault } = gate.log;
      return (
        list.trouble ??
        (fault ? { kind: 'log-failing', message: `The log is not being saved. ${fault}` } : undefined)
      );
    },
    async close() {
      stopWatching?.();
      await gate.close();
      await turns.take(() => Promise.resolve());
    },
  };
}
