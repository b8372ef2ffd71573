import type { WatchOptions } from '../../src/operations/watch';
import { isOfKind, type Tag } from '../../src/tags/tag';
import { lapsedGuard } from '../common/guards';
import { Input } from '../common/input';
import type { NodeConfig } from '../common/messages';
import { watchSpec } from './fields';
import type { MessageOptions } from './messages';

export interface WatchSettings {
  timing: WatchOptions;
  format: Omit<MessageOptions, 'readerName'>;
  passes: (tag: Tag) => boolean;
  skipsResting: boolean;
  readsNdef: boolean;
  /** The id of the key ring. */
  keys: unknown;
}

function filterOf(uids: string[], types: string[]): (tag: Tag) => boolean {
  const allowed = new Set(uids);
  return (tag) =>
    (allowed.size === 0 || allowed.has(tag.uid)) &&
    (types.length === 0 || types.some((kind) => isOfKind(tag, kind)));
}

/** Throws BAD_INPUT. */
export function watchSettingsOf(config: NodeConfig): WatchSettings {
  for (const [name, field] of Object.entries(watchSpec.fields)) {
    const lapse = field.guard && lapsedGuard(config, name);
    if (lapse) throw lapse;
  }
  const input = new Input(watchSpec, {}, { ...config });
  return {
    timing: { hold: input.get('hold'), repeat: input.get('repeat') },
    format: { topic: input.get('topic'), idFormat: input.get('idFormat') },
    passes: filterOf(input.get('uids'), input.get('tagTypes')),
    skipsResting: input.get('resting') === 'skip',
    readsNdef: input.get('ndef'),
    keys: config.keys,
  };
}
