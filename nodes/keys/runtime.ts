import type { NodeAPI, NodeDef } from 'node-red';
import { messageOf } from '../../src/base/errors';
import { describeBadLines, readKeyList } from '../../src/formats/key-list';
import type { KeyRingNode } from '../common/key-ring';

export function register(RED: NodeAPI): void {
  function KeysNode(this: KeyRingNode, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    const name = `The key ring "${config.name || config.id}"`;
    try {
      const { keys, badLines } = readKeyList(this.credentials?.keys ?? '');
      this.ring = keys;
      if (badLines.length > 0 && keys.length > 0)
        this.warn(`${name} works without its bad lines. ${describeBadLines(badLines)}`);
      else if (badLines.length > 0) this.ringError = `${name} holds no key. ${describeBadLines(badLines)}`;
      else if (keys.length === 0)
        this.ringError = `${name} is empty. Keys are not exported with a flow: enter them in its dialog.`;
    } catch (error) {
      this.ringError = `${name} cannot be loaded. ${messageOf(error)}`;
    }
    if (this.ringError !== undefined) this.error(this.ringError);
  }
  RED.nodes.registerType<KeyRingNode, NodeDef, unknown, { keys?: string }>('stronglink-keys', KeysNode, {
    credentials: { keys: { type: 'password' } },
  });
}
