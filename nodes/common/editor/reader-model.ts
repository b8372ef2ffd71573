// Which model a reader is, as far as the editor can tell.
import type { EditorRED } from 'node-red';
import { SIMULATOR_PORT } from '../../../src/link/ports/port-name';
import type { DetectedModel } from '../../../src/protocol/models';
import { CAPABILITIES } from '../../../src/readers/capabilities';
import { SETTING_PARSERS, type ReaderSettings } from '../../../src/readers/settings';
import type { ReaderSummary } from '../answers';
import { askRuntime } from './admin';
import type { OpenForm } from './dialog';
import { knownValue, type Values } from './values';
import type { Translate } from './words';

export function settingOf<Name extends keyof ReaderSettings>(
  reader: Values | undefined,
  name: Name,
): ReaderSettings[Name] | undefined {
  return knownValue({ kind: 'text', parse: SETTING_PARSERS[name] }, name, { value: reader?.[name] });
}

/** The body of a request to detect this reader. */
export function settingsOf(reader: Values): Values {
  return Object.fromEntries(['id', ...Object.keys(SETTING_PARSERS)].map((name) => [name, reader[name]]));
}

export function readerWithId(RED: EditorRED, id: unknown): Values | undefined {
  return (typeof id === 'string' && (RED.nodes.node(id) as Values | null)) || undefined;
}

export function asModel(name: string | undefined): DetectedModel | undefined {
  return (Object.keys(CAPABILITIES) as DetectedModel[]).find((model) => model === name);
}

export function configuredModel(reader: Values | undefined): DetectedModel | undefined {
  return (
    asModel(settingOf(reader, 'model')) ??
    (settingOf(reader, 'port') === SIMULATOR_PORT ? 'SL500F' : undefined)
  );
}

/** Undefined unless it is deployed, and on the port that the editor now has for it. */
export async function deployedAs(t: Translate, reader: Values): Promise<ReaderSummary | undefined> {
  const readers = await askRuntime<ReaderSummary[]>(t, 'readers').catch(() => []);
  const port = settingOf(reader, 'port');
  return readers.find((each) => each.id === reader.id && (port === undefined || each.port === port));
}

/** Tells the form of the reader that its list names, now and after each change. */
export function followReader(form: OpenForm): void {
  const select = form.root.find('#node-input-reader');
  const follow = async (): Promise<void> => {
    const reader = readerWithId(form.RED, select.val());
    const configured = configuredModel(reader);
    form.useReader({ reader, model: configured });
    if (!reader || configured) return;
    const model = asModel((await deployedAs(form.state.t, reader))?.model);
    if (form.state.reader === reader && !form.state.model) form.useReader({ reader, model });
  };
  // Node-RED triggers this once when the dialog opens, and again when the reader's own dialog closes.
  select.on('change', () => void follow());
}
