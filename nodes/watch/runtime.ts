import type { Node, NodeAPI, NodeDef } from 'node-red';
import { hasCode } from '../../src/base/errors';
import { watchTags, type TagEvent } from '../../src/operations/watch';
import type { TagTarget } from '../../src/operations/with-tag';
import type { Reader } from '../../src/readers/reader';
import { isOfKind, type Tag } from '../../src/tags/tag';
import { lapsedGuard } from '../common/guards';
import { Input } from '../common/input';
import { keysOfRing } from '../common/key-ring';
import type { NodeConfig } from '../common/messages';
import { NO_READER, useReader } from '../common/reader-node';
import { activity, CONNECTED, failureStatus, showStatus, StatusLine, type Status } from '../common/status';
import { watchSpec } from './fields';
import { messageOf, type WatchMessage } from './messages';
import { ndefOnArrival } from './ndef-on-arrival';

function filterOf(uids: string[], types: string[]): (tag: Tag) => boolean {
  const allowed = new Set(uids);
  return (tag) =>
    (allowed.size === 0 || allowed.has(tag.uid)) &&
    (types.length === 0 || types.some((kind) => isOfKind(tag, kind)));
}

function startWatching(RED: NodeAPI, node: Node, config: NodeConfig): void {
  const lapse = lapsedGuard(config, 'uids') ?? lapsedGuard(config, 'tagTypes');
  if (lapse) throw lapse;
  const input = new Input(watchSpec, {}, { ...config });
  const timing = { hold: input.get('hold'), repeat: input.get('repeat') };
  const format = { topic: input.get('topic'), idFormat: input.get('idFormat') };
  const passes = filterOf(input.get('uids'), input.get('tagTypes'));
  const readsNdef = input.get('ndef');

  const present = new Set<string>();
  const presence = (): Status => (present.size > 0 ? activity([...present].join(' '), 'blue') : CONNECTED);
  const status = new StatusLine(node, presence);
  const stopping = new AbortController();
  const { signal } = stopping;
  const send = ({ event }: TagEvent, msg: WatchMessage): void => {
    if (!signal.aborted) node.send(event === 'arrived' ? [msg, null] : [null, msg]);
  };

  // Reading takes a turn on the reader, and no later event may overtake it.
  let sent = Promise.resolve();
  const sendWithNdef = (happening: TagEvent, msg: WatchMessage, reader: Reader): void => {
    const targetOf = (): TagTarget => ({
      uid: happening.tag.uid,
      keys: { keys: keysOfRing(RED, config.keys) },
      signal,
    });
    const reading = happening.event === 'arrived' ? ndefOnArrival(reader, targetOf) : undefined;
    sent = sent.then(async () =>
      send(happening, { ...msg, payload: { ...msg.payload, ...(await reading) } }),
    );
  };

  const announce = (happening: TagEvent, reader: Reader): void => {
    // A reader can learn more of a tag's type while it rests. One that has arrived must still leave.
    if (!present.has(happening.tag.uid) && (happening.event === 'left' || !passes(happening.tag))) return;
    (readsNdef ? sendWithNdef : send)(
      happening,
      messageOf(happening, { ...format, readerName: reader.name }),
      reader,
    );
    present[happening.event === 'arrived' ? 'add' : 'delete'](happening.tag.uid);
    status.show(presence());
  };

  useReader(RED, node, config.reader, (readerNode) => {
    if (!readerNode) node.error(NO_READER);
    const reader = readerNode?.reader;
    const stops = [status.follow(readerNode)];
    if (reader) stops.push(watchTags(reader, timing, (happening) => announce(happening, reader)));
    return () => stops.forEach((stop) => stop());
  });
  node.on('close', () => stopping.abort());
}

export function register(RED: NodeAPI): void {
  function WatchNode(this: Node, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    try {
      startWatching(RED, this, config as NodeConfig);
    } catch (error) {
      // A filter that cannot be read lets nothing through: it may be a door's list.
      if (!hasCode(error, 'BAD_INPUT')) throw error;
      showStatus(this, failureStatus(error.code));
      this.error(error.message);
    }
  }
  RED.nodes.registerType(watchSpec.type, WatchNode);
}
