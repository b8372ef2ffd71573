import { formatId, type IdFormat } from '../../src/formats/tag-id';
import type { TagEvent } from '../../src/operations/watch';
import type { Tag } from '../../src/tags/tag';

export interface MessageOptions {
  readerName: string;
  topic: string;
  idFormat: IdFormat | 'none';
}

export interface WatchMessage {
  [property: string]: unknown;
  topic: string;
  tag: Tag;
  payload: Record<string, unknown>;
}

/** One level of an MQTT topic: no separators, wildcards or control characters. */
export function topicLevel(text: string): string {
  return text.replace(/[/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, '_');
}

export function messageOf(
  happening: TagEvent,
  { readerName, topic, idFormat }: MessageOptions,
): WatchMessage {
  const { event, tag } = happening;
  const places: Record<string, string> = { reader: topicLevel(readerName), event, uid: tag.uid };
  const resting = happening.event === 'arrived' && happening.isResting && { resting: true };
  return {
    topic: topic.replace(/\{(reader|event|uid)\}/g, (_whole, name: string) => places[name]),
    tag: { ...tag },
    ...resting,
    payload: {
      ...tag,
      ...(idFormat !== 'none' && { id: formatId(tag.uid, idFormat) }),
      event,
      reader: readerName,
      time: new Date().toISOString(),
      ...resting,
      ...(happening.event === 'left'
        ? { presentFor: happening.presentFor }
        : happening.isRepeat && { repeat: true }),
    },
  };
}
