// Decides which tag a request to place one means, and remembers tags between their visits.
import { badInput, unsupported } from '../base/errors';
import { parseUid } from '../base/parse-bytes';
import { oneOf } from '../base/parse-values';
import { RecentMap } from '../base/recent-map';
import { MODELS, type Model } from '../protocol/models';
import type { TagImage } from '../tags/image';
import { FAMILIES } from './firmware/families';
import { SIMULATED_TAG_TYPES, type SimulatedTagType } from './tag-types';
import { Chip, type SimulatedTag } from './tags/chip';
import { createChip } from './tags/create-chip';
import { readingFor, typeNamedBy } from './tags/placed-image';
import { checkUid, defaultUid, typesFitting } from './tags/uids';

export interface PlaceOptions {
  tagType?: SimulatedTagType;
  uid?: string;
  image?: TagImage;
}

export const REMEMBERED_TAGS = 1000;

export function tagTypesOf(model: Model): SimulatedTagType[] {
  const { usualTag, sees } = FAMILIES[model];
  return [usualTag, ...SIMULATED_TAG_TYPES.filter((type) => type !== usualTag && sees(type))];
}

export class TagStore {
  private readonly known = new RecentMap<string, Chip>(REMEMBERED_TAGS);

  constructor(private readonly model: Model) {}

  /** `present` are the tags in the field, which are never forgotten. */
  obtain(wanted: PlaceOptions | SimulatedTag, present: Chip[]): Chip {
    const chip = wanted instanceof Chip ? wanted : this.find(wanted, present);
    this.checkVisible(chip.tagType);
    this.known.set(chip.uid, chip);
    return chip;
  }

  private find({ tagType, uid: typedUid, image: given }: PlaceOptions, present: Chip[]): Chip {
    const chosen = tagType && oneOf(SIMULATED_TAG_TYPES)(tagType, 'tagType');
    const image = given && readingFor(given, chosen);
    const recall = (uid: string): Chip | undefined =>
      present.find((chip) => chip.uid === uid) ?? this.known.get(uid);
    const givenUid = typedUid ?? image?.uid;
    const chosenUid = givenUid === undefined ? undefined : parseUid(givenUid, 'uid');
    const type = typeNamedBy(chosen, image) ?? this.imply(chosenUid, image, recall);
    this.checkVisible(type);
    const uid = chosenUid ?? defaultUid(type, image);
    const remembered = recall(uid);
    if (remembered?.tagType === type && !image) return remembered;
    checkUid(type, uid, tagType !== undefined);
    return createChip(type, uid, image);
  }

  private imply(
    uid: string | undefined,
    image: TagImage | undefined,
    recall: (uid: string) => Chip | undefined,
  ): SimulatedTagType {
    if (image && image.technology !== 'iso15693') {
      throw badInput('The dump does not say which chip it is from. Set tagType.');
    }
    if (uid === undefined) return image ? 'icode-sli' : FAMILIES[this.model].usualTag;
    const fitting = typesFitting(uid);
    const type = recall(uid)?.tagType ?? fitting.find(FAMILIES[this.model].sees) ?? fitting.at(0);
    if (type) return type;
    throw badInput(`No simulated tag has a UID like ${uid}. Use 4 or 7 bytes, or 8 that start with E0.`);
  }

  private checkVisible(type: SimulatedTagType): void {
    if (FAMILIES[this.model].sees(type)) return;
    const able = MODELS.filter((model) => FAMILIES[model].sees(type));
    throw unsupported(`The ${this.model} cannot see ${type} tags. These models can: ${able.join(', ')}.`);
  }
}
