import type { EditorRED } from 'node-red';
import { checkDialog } from './check/editor';
import { commandDialog } from './command/editor';
import { configDefinition, flowDefinition } from './common/editor/definition';
import { dumpDialog } from './dump/editor';
import { infoDialog } from './info/editor';
import { keysDefinition } from './keys/editor';
import { listDialog } from './list/editor';
import { lockDialog } from './lock/editor';
import { manageDialog } from './manage/editor';
import { mqttDialog } from './mqtt/editor';
import { ndefDialog } from './ndef/editor';
import { purseDialog } from './purse/editor';
import { readDialog } from './read/editor';
import { readerDialog } from './reader/editor';
import { signalDialog } from './signal/editor';
import { simulatorDialog } from './simulator/editor';
import { valueDialog } from './value/editor';
import { watchDialog } from './watch/editor';
import { writeDialog } from './write/editor';

/** In the order of the palette. */
const FLOW_DIALOGS = [
  watchDialog,
  checkDialog,
  manageDialog,
  mqttDialog,
  infoDialog,
  readDialog,
  writeDialog,
  ndefDialog,
  valueDialog,
  purseDialog,
  lockDialog,
  dumpDialog,
  signalDialog,
  commandDialog,
  simulatorDialog,
];

/** What the editor is told of each node, by type. */
export function definitionsFor(RED: EditorRED): Record<string, object> {
  return {
    [readerDialog.spec.type]: configDefinition(RED, readerDialog),
    'stronglink-keys': keysDefinition,
    [listDialog.spec.type]: configDefinition(RED, listDialog),
    ...Object.fromEntries(FLOW_DIALOGS.map((dialog) => [dialog.spec.type, flowDefinition(RED, dialog)])),
  };
}
