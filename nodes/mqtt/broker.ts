// Node-RED's own broker node has turned its settings into the mqtt library's options: TLS, login, proxy and version.
import { hostname } from 'node:os';
import type { IClientOptions } from 'mqtt';
import type { Node } from 'node-red';
import type { BrokerAddress } from '../../src/outbox/session';
import { digestOf } from './names';

export const BROKER_TYPE = 'mqtt-broker';

export interface BrokerNode extends Node {
  brokerurl: string;
  options: IClientOptions;
  clientid?: string;
}

/** `identity` stays the same across restarts, so that a dead connection is ended, and its will spent, before ours speaks. */
export function addressOf(broker: BrokerNode, identity: string, availabilityTopic?: string): BrokerAddress {
  // 23 characters are all that every broker accepts. An id that was typed in may be what its rules look for.
  const clientId = `${broker.clientid ? `${broker.clientid}-` : 'stronglink'}${digestOf(`${hostname()} ${identity}`, 13)}`;
  const will = availabilityTopic
    ? ({ topic: availabilityTopic, payload: 'offline', qos: 1, retain: true } as const)
    : undefined;
  // A client id in the URL's query would win over ours, and throw out the broker node's own connection.
  return { url: broker.brokerurl, options: { ...broker.options, clientId, will, query: {} } };
}
