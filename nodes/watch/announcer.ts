import type { Node, NodeAPI } from 'node-red';
import type { TagEvent } from '../../src/operations/watch';
import type { TagTarget } from '../../src/operations/with-tag';
import type { Reader } from '../../src/readers/reader';
import { keysOfRing } from '../common/key-ring';
import { messageOf, type WatchMessage } from './messages';
import { ndefOnArrival } from './ndef-on-arrival';
import type { WatchSettings } from './settings';

export type Announce = (reader: Reader, happening: TagEvent) => void;

/** Sends events from the node's outputs, in order, until it closes. */
export function announcerOf(RED: NodeAPI, node: Node, { format, readsNdef, keys }: WatchSettings): Announce {
  const stopping = new AbortController();
  const { signal } = stopping;
  node.on('close', () => stopping.abort());
  const send = ({ event }: TagEvent, msg: WatchMessage): void => {
    if (!signal.aborted) node.send(event === 'arrived' ? [msg, null] : [null, msg]);
  };

  let sent = Promise.resolve();
  return (reader, happening) => {
    const msg = messageOf(happening, { ...format, readerName: reader.name });
    if (!readsNdef) return send(happening, msg);
    const targetOf = (): TagTarget => ({
      uid: happening.tag.uid,
      keys: { keys: keysOfRing(RED, keys) },
      signal,
    });
    // Reading takes a turn on the reader, and no later event may overtake it.
    const reading = happening.event === 'arrived' ? ndefOnArrival(reader, targetOf) : undefined;
    sent = sent.then(async () =>
      send(happening, { ...msg, payload: { ...msg.payload, ...(await reading) } }),
    );
  };
}
