import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { Delivery } from '../../src/outbox/delivery';
import type { Outbox, OutboxOwner } from '../../src/outbox/outbox';
import type { BrokerAddress } from '../../src/outbox/session';
import { followConfig } from '../common/config-node';
import { onDeployed } from '../common/deploys';
import type { NodeConfig } from '../common/messages';
import { NO_READER, useReader } from '../common/reader-node';
import { addressOf, BROKER_TYPE, type BrokerNode } from './broker';
import { birthTopicsOf } from './discovery';
import { tagMessageOf } from './event';
import { ReaderView } from './reader-view';
import { RetainedState, type Neighbourhood } from './retained';
import { Scans } from './scans';
import type { MqttSettings } from './settings';
import { MqttStatus, type Parts } from './status';

/** One running MQTT node: a reader's state and events on one side, a connection of its own on the other. */
export class Publisher {
  private readonly view = new ReaderView(() => this.readerChanged());
  private readonly parts: Parts = { view: this.view };
  private readonly status: MqttStatus;
  private readonly retained: RetainedState;
  private readonly scans: Scans;
  private readonly broker: () => BrokerNode | undefined;
  private readonly started: Promise<Delivery>;
  private readonly stopSettling: () => void;
  private target: { broker?: BrokerNode; will?: string } = {};
  private isClosed = false;

  constructor(
    RED: NodeAPI,
    private readonly node: Node,
    config: NodeConfig,
    private readonly settings: MqttSettings,
    neighbourhood: Neighbourhood,
    takeOutbox: (owner: OutboxOwner) => Promise<Outbox>,
  ) {
    this.status = new MqttStatus(RED, node, this.parts);
    this.scans = new Scans(this.view, (message) => node.warn(message));
    this.broker = followConfig<BrokerNode>(RED, node, BROKER_TYPE, config.broker);
    this.retained = new RetainedState(settings, this.view, () => this.broker()?.brokerurl, neighbourhood);
    useReader(RED, node, config.reader, (readerNode) => {
      if (!readerNode) node.error(NO_READER);
      return this.view.follow(readerNode);
    });
    // One turn later, every other node has followed its config nodes too.
    this.stopSettling = onDeployed(RED, () => queueMicrotask(() => this.settle()));
    this.started = takeOutbox({
      limit: settings.limit,
      maxAge: settings.maxAge,
      warn: (message) => node.warn(message),
      log: (message) => node.log(message),
      onChange: () => this.status.changed(),
    }).then((outbox) => this.start(outbox));
  }

  /** Resolves when the broker or the disk has the event. */
  async take(msg: NodeMessage, signal: AbortSignal): Promise<void> {
    const event = tagMessageOf(msg.payload, this.view.name);
    const delivery = await this.started;
    const { id, topic, payload } = event;
    const safe = delivery.send({ id, topic, payload });
    // If the connection changes while the tag is read, the scan is lost with it.
    const { courier } = delivery;
    const { scanTopic } = this.retained;
    const tagId = courier && scanTopic && (await this.scans.idOf(msg, event, signal));
    if (tagId && courier === delivery.courier) courier.notify(scanTopic, JSON.stringify({ id: tagId }));
    await safe;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.stopSettling();
    this.status.close();
    this.retained.close();
    await (await this.started).close();
  }

  private start(outbox: Outbox): Delivery {
    const { prefix, homeAssistant, discoveryPrefix } = this.settings;
    const delivery = new Delivery({
      outbox,
      prefix,
      address: () => this.address(),
      retained: () => this.retained.wanted,
      onRetained: (topic, payload) => this.retained.onRetained(topic, payload),
      birthTopics: homeAssistant ? birthTopicsOf(discoveryPrefix) : [],
      onTooLarge: ({ topic, payload }) =>
        this.node.error(
          `An event on ${topic} is too large for the broker, and was dropped: ${payload.slice(0, 300)}…`,
        ),
      onChange: () => this.status.changed(),
    });
    Object.assign(this.parts, { outbox, delivery });
    if (!this.isClosed) delivery.connect();
    return delivery;
  }

  private address(): BrokerAddress | undefined {
    const [broker, will] = [this.broker(), this.retained.topic('availability')];
    this.target = { broker, will };
    return broker && addressOf(broker, `${this.settings.nodeId} ${will}`, will);
  }

  private readerChanged(): void {
    if (this.isClosed) return;
    this.retained.update();
    this.parts.delivery?.courier?.pump();
    this.status.changed();
  }

  private settle(): void {
    if (this.isClosed) return;
    const will = this.retained.topic('availability');
    if (this.target.broker !== this.broker() || this.target.will !== will) this.parts.delivery?.connect();
    this.retained.settle();
    if (this.retained.hasRival)
      this.node.warn(`Another reader also publishes ${will}. Give each reader a name of its own.`);
    this.readerChanged();
  }
}
