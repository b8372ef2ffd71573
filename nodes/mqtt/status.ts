import type { Node, NodeAPI } from 'node-red';
import type { Delivery } from '../../src/outbox/delivery';
import type { Outbox } from '../../src/outbox/outbox';
import { CONNECTED, showStatus, type Status } from '../common/status';
import type { ReaderView } from './reader-view';

export interface Parts {
  view: ReaderView;
  outbox?: Outbox;
  delivery?: Delivery;
}

/** Long enough for an event that is acknowledged at once never to be counted. */
const INTERVAL = 100;

function linkStatus({ view, outbox, delivery }: Parts): Status {
  const down = (word: string, reason?: string): Status => ({
    fill: 'red',
    shape: 'ring',
    text: `stronglink.mqtt.status.${word}`,
    state: 'disconnected',
    code: word === 'login' ? 'AUTH_FAILED' : 'DISCONNECTED',
    reason,
  });
  if (delivery?.trouble) return down(delivery.trouble.kind, delivery.trouble.reason);
  if (!delivery?.courier || !view.state)
    return { fill: 'yellow', shape: 'ring', text: 'stronglink.status.connecting', state: 'connecting' };
  if (!view.state.isOnline) return down('offline', view.reason);
  if (!outbox?.diskFailure) return CONNECTED;
  return {
    ...CONNECTED,
    fill: 'yellow',
    text: 'stronglink.error.STORE_FAILED',
    code: 'STORE_FAILED',
    reason: outbox.diskFailure,
  };
}

/** Shows how the broker and the reader are, and how many events wait. Each trouble is logged once an outage. */
export class MqttStatus {
  private shown = '';
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;
  private readonly logged = new Set<string>();

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly parts: Parts,
  ) {
    this.show();
  }

  changed(): void {
    if (!this.isClosed) this.timer ??= setTimeout(() => this.show(), INTERVAL);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  private show(): void {
    this.timer = undefined;
    const { size: waiting = 0, dropped = 0 } = this.parts.outbox ?? {};
    const status = { ...linkStatus(this.parts), waiting, dropped };
    // The editor translates a text only if it is a key and nothing else, so one with a count is translated here.
    const counts = Object.entries({ waiting, dropped })
      .filter(([, count]) => count > 0)
      .map(([word, count]) => `${count} ${this.RED._(`stronglink.mqtt.status.${word}`)}`);
    if (counts.length > 0) status.text = [...counts, this.RED._(status.text ?? '')].join(', ');
    this.logTrouble();
    if (JSON.stringify(status) !== this.shown) showStatus(this.node, status);
    this.shown = JSON.stringify(status);
  }

  private logTrouble(): void {
    const { trouble, courier } = this.parts.delivery ?? {};
    if (trouble && !this.logged.has(trouble.reason))
      this.node.warn(`${trouble.reason} Events are held meanwhile.`);
    if (trouble) this.logged.add(trouble.reason);
    else if (courier && this.logged.size > 0 && this.parts.outbox?.size === 0) {
      this.node.log('The broker is back, and has every event that was held.');
      this.logged.clear();
    }
  }
}
