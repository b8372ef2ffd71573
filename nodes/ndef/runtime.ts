import type { Node, NodeAPI } from 'node-red';
import { parseRecords, type NdefRecord } from '../../src/formats/ndef/records';
import { eraseNdef, formatNdef, readNdef, writeNdef, type NdefResult } from '../../src/operations/ndef/ndef';
import { withTag, type TagSession } from '../../src/operations/with-tag';
import { registerAction, type Action } from '../common/action-node';
import { loginTargetOf } from '../common/target';
import { ndefSpec } from './fields';
import { WIFI_CREDENTIALS, withWifiPassword } from './wifi-password';

type NdefAction = Action<typeof ndefSpec.fields>;

/** The saved password is for the network of the dialog, and never for one that a message names. */
function recordsOf({ RED, config, input }: NdefAction): NdefRecord[] {
  const node = RED.nodes.getNode(config.id) as Node<{ wifiPassword?: string }> | null;
  const password = input.isFixed('records') ? node?.credentials?.wifiPassword : undefined;
  return parseRecords(withWifiPassword(input.get('records'), password), 'records');
}

/** Fields are read here, so that bad input fails before the wait for a tag. */
function workOf(action: NdefAction): (session: TagSession) => Promise<NdefResult> {
  const { input } = action;
  switch (input.get('operation')) {
    case 'read':
      return readNdef;
    case 'erase':
      return eraseNdef;
    case 'write': {
      const records = recordsOf(action);
      return (session) => writeNdef(session, records);
    }
    case 'format': {
      const confirm = input.get('confirm');
      return (session) => formatNdef(session, confirm);
    }
  }
}

export function register(RED: NodeAPI): void {
  registerAction(
    RED,
    ndefSpec,
    (action) => {
      const { input, reader } = action;
      const intent = input.get('operation') === 'read' ? 'read' : 'change';
      return withTag(reader, loginTargetOf(action), intent, workOf(action));
    },
    { credentials: WIFI_CREDENTIALS },
  );
}
