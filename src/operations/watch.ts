import type { Reader } from '../readers/reader';
import { Presence, type PresenceOptions, type TagEvent } from './presence';

export { Presence, type TagEvent };

export type WatchOptions = Omit<PresenceOptions, 'interval'>;

/** Returns the function that ends the watch, which gives the UIDs for the next one to inherit. */
export function watchTags(
  reader: Reader,
  options: WatchOptions,
  onEvent: (event: TagEvent) => void,
): () => string[] {
  const presence = new Presence({ ...options, interval: reader.settings.pollInterval });
  const stopLooking = reader.onLook(
    (tags, isTentative) => {
      if (!tags) return presence.interrupt();
      for (const event of presence.see(tags, performance.now(), isTentative)) onEvent(event);
    },
    { startsComplete: true, confirmsStart: true },
  );
  return () => {
    stopLooking();
    return presence.uids;
  };
}
