import { StrongLinkError } from '../base/errors';
import type { Tag } from '../tags/tag';

/** The wanted tag was not there to begin with, so nothing has been done and the work may wait for it. */
export class TagAbsent extends StrongLinkError {
  /** The UIDs that were there instead. */
  get found(): readonly string[] {
    return (this.cause.found as string[] | undefined) ?? [];
  }
}

export function antennaIsOff(): TagAbsent {
  return new TagAbsent(
    'NO_TAG',
    'No tag can answer while the antenna is off. Switch it on with a signal node.',
  );
}

export function searchCutShort(): TagAbsent {
  return new TagAbsent(
    'NO_TAG',
    'The wait ended before the reader had found a tag, or had looked for every technology. Lengthen wait, or untick the technologies that you do not use.',
  );
}

/** Why none of the tags that are there will do. */
export function tagAbsent(uids: readonly string[], wanted: string | undefined): TagAbsent {
  if (uids.length === 0) {
    return new TagAbsent('NO_TAG', 'No tag is on the reader. Hold one to it, or set wait to give it time.');
  }
  const message =
    wanted === undefined
      ? `Several tags are on the reader (${uids.join(', ')}). Give the uid of the one to use.`
      : `The reader sees ${uids.join(', ')}, not ${wanted}. Present that tag, or leave out uid and msg.tag.`;
  return new TagAbsent('WRONG_TAG', message, { wanted, found: [...uids] });
}

/** The one of `found` to act on. */
export function chooseTag<T extends { tag: Tag }>(found: readonly T[], wanted: string | undefined): T {
  const chosen = wanted === undefined ? found : found.filter(({ tag }) => tag.uid === wanted);
  if (chosen.length === 1) return chosen[0];
  throw tagAbsent(
    found.map(({ tag }) => tag.uid),
    wanted,
  );
}

/** Throws unless `find` gives this UID. A tag in the middle of an operation is given a second chance. */
export async function findAgain(uid: string, find: () => Promise<string | undefined>): Promise<void> {
  const found = (await find()) ?? (await find());
  if (found === uid) return;
  if (found === undefined) {
    throw new StrongLinkError('NO_TAG', `The tag ${uid} left too early. Hold it still on the reader.`, {
      uid,
    });
  }
  const message = `The tag ${uid} was swapped for ${found} in the middle of the operation.`;
  throw new StrongLinkError('WRONG_TAG', message, { wanted: uid, found: [found] });
}
