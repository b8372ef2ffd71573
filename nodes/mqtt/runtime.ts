import type { Node, NodeAPI, NodeDef } from 'node-red';
import { hasCode } from '../../src/base/errors';
import { Outbox, type OutboxOwner } from '../../src/outbox/outbox';
import { fileNameOf } from '../../src/store/paths';
import { Shared } from '../../src/store/shared';
import { onDeployed } from '../common/deploys';
import { rememberCode } from '../common/error-codes';
import { serveMessages, type NodeConfig } from '../common/messages';
import { failureStatus, showStatus } from '../common/status';
import { storedFile } from '../common/user-dir';
import { mqttSpec } from './fields';
import { Publisher } from './publisher';
import { Neighbourhood } from './retained';
import { settingsOf } from './settings';

export function register(RED: NodeAPI): void {
  const neighbourhood = new Neighbourhood();
  const outboxes = new Shared<Outbox>((outbox) => outbox.close());

  function start(node: Node, config: NodeConfig): void {
    const settings = settingsOf(config);
    const fileName = `outbox-${fileNameOf(node.id)}.journal`;
    let owner: OutboxOwner;
    const lease = outboxes.lease(fileName, () => Outbox.open(() => storedFile(RED, fileName), owner));
    const publisher = new Publisher(RED, node, config, settings, neighbourhood, async (newOwner) => {
      owner = newOwner;
      const outbox = await lease.get();
      outbox.passTo(owner);
      return outbox;
    });
    serveMessages(RED, node, config, mqttSpec, {
      serve: ({ msg, signal }) => publisher.take(msg, signal).then(() => undefined),
    });

    async function stop(isRemoved: boolean): Promise<void> {
      // The node that replaces this one takes over what is in memory, even if the disk has failed.
      const stopWaiting = onDeployed(RED, () => {
        stopWaiting();
        void lease.release();
      });
      const [outbox] = await Promise.all([lease.get(), publisher.close()]);
      await outbox.save();
      if (isRemoved && outbox.size > 0)
        node.warn(
          `${outbox.size} event(s) have not been sent. They wait in ${fileName} for this node to return.`,
        );
    }
    node.on('close', (isRemoved: boolean, done: () => void) => void stop(isRemoved).then(done));
  }

  function MqttNode(this: Node, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    try {
      start(this, config as NodeConfig);
    } catch (error) {
      if (!hasCode(error, 'BAD_INPUT')) throw error;
      showStatus(this, failureStatus(error.code));
      this.error(error.message);
      rememberCode(error);
      this.on('input', (_msg, _send, done) => done(error));
    }
  }
  RED.nodes.registerType(mqttSpec.type, MqttNode);
}
