import type { Node, NodeAPI, NodeDef } from 'node-red';
import { hasCode } from '../../src/base/errors';
import { watchTags, type TagEvent } from '../../src/operations/watch';
import type { NodeConfig } from '../common/messages';
import { NO_READER, useReader, type ReaderNode } from '../common/reader-node';
import { activity, CONNECTED, failureStatus, showStatus, StatusLine, type Status } from '../common/status';
import { announcerOf } from './announcer';
import { watchSpec } from './fields';
import { watchSettingsOf } from './settings';

/** By port: the UIDs that the last watch to stop still had. One look can miss a tag, even a complete one. */
type Handover = Map<string, string[]>;

/** A flow may place a simulated tag before the first look is over. That is a tap all the same. */
function restingTestOf({ simulator }: ReaderNode): (uid: string) => boolean {
  const atStart = simulator?.tags.map(({ tag }) => tag.uid);
  return (uid) => atStart?.includes(uid) ?? true;
}

function startWatching(RED: NodeAPI, node: Node, config: NodeConfig, handover: Handover): void {
  const settings = watchSettingsOf(config);
  const announce = announcerOf(RED, node, settings);
  const present = new Set<string>();
  const presence = (): Status => (present.size > 0 ? activity([...present].join(' '), 'blue') : CONNECTED);
  const status = new StatusLine(node, presence);

  const watch = (readerNode: ReaderNode): (() => void) | undefined => {
    const { reader } = readerNode;
    if (!reader) return undefined;
    const { port } = reader.settings;
    const mayBeResting = restingTestOf(readerNode);
    const skipped = new Set<string>();
    const onEvent = (seen: TagEvent): void => {
      const { uid } = seen.tag;
      const happening =
        seen.event === 'left' ? seen : { ...seen, isResting: seen.isResting && mayBeResting(uid) };
      if (happening.event === 'left') skipped.delete(uid);
      else if (happening.isResting && settings.skipsResting) skipped.add(uid);
      if (skipped.has(uid)) return;
      // A reader can learn more of a tag's type while it stays. One that has arrived must still leave.
      if (!present.has(uid) && (happening.event === 'left' || !settings.passes(happening.tag))) return;
      announce(reader, happening);
      present[happening.event === 'arrived' ? 'add' : 'delete'](uid);
      status.show(presence());
    };
    const stop = watchTags(reader, { ...settings.timing, inherited: handover.get(port) }, onEvent);
    return () => void handover.set(port, stop());
  };

  useReader(RED, node, config.reader, (readerNode) => {
    if (!readerNode) node.error(NO_READER);
    present.clear();
    const stops = [status.follow(readerNode), readerNode && watch(readerNode)];
    return () => stops.forEach((stop) => stop?.());
  });
}

export function register(RED: NodeAPI): void {
  const handover: Handover = new Map();
  function WatchNode(this: Node, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    try {
      startWatching(RED, this, config as NodeConfig, handover);
    } catch (error) {
      // A filter that cannot be read lets nothing through: it may be a door's list.
      if (!hasCode(error, 'BAD_INPUT')) throw error;
      showStatus(this, failureStatus(error.code));
      this.error(error.message);
    }
  }
  RED.nodes.registerType(watchSpec.type, WatchNode);
}
