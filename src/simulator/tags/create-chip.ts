import { CHIP_BY_ID } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { stChipOf } from '../../tags/small-chips';
import { type2ChipFrom, type Type2Chip } from '../../tags/type2';
import { hasUid, vicinityChipOf } from '../../tags/vicinity-chips';
import type { SimulatedTagType } from '../tag-types';
import type { Chip } from './chip';
import { ClassicCard } from './classic-card';
import { CountingTag } from './counting-tag';
import { Ntag } from './ntag';
import { Shc1102 } from './shc1102';
import { MifarePlus, Smartcard } from './smartcard';
import { Srf55vNative } from './srf55v-native';
import { Sr176, Srix4k } from './st-tags';
import { At88rf020, TypeBSmartcard } from './type-b-cards';
import { Type2Tag } from './type2-tag';
import { UltralightC } from './ultralight-c';
import { VicinityTag } from './vicinity-tag';

export function type2TagOf(chip: Type2Chip, uid: string): Type2Tag {
  if (chip.config) return new Ntag(chip, uid, chip.config);
  if (chip.desConfig) return new UltralightC(chip, uid);
  return chip.counter ? new CountingTag(chip, uid) : new Type2Tag(chip, uid);
}

/** The dump of a tag that fits no row becomes a plain Ultralight with as many pages. */
function stretched(chip: Type2Chip, image?: TagImage): Type2Chip {
  const pages = image?.type === 'unknown' ? image.data.length / chip.blockSize : 0;
  return chip.id === 'mifare-ultralight' && pages > chip.pages ? type2ChipFrom({ ...chip, pages }) : chip;
}

function blankChip(type: SimulatedTagType, uid: string, image?: TagImage): Chip {
  if (type === 'iso14443b') return new TypeBSmartcard(uid);
  const row = CHIP_BY_ID[type];
  switch (row.family) {
    case 'classic':
      return new ClassicCard(row.type, uid);
    case 'type2':
      return type2TagOf(stretched(row, image), uid);
    case 'smartcard':
      return type === 'mifare-plus' ? new MifarePlus(uid) : new Smartcard(type, uid);
    case 'shc1102':
      return new Shc1102(uid);
    case 'at88rf020':
      return new At88rf020(uid);
    case 'st':
      return row.systemBlock ? new Srix4k(type, stChipOf(uid) ?? row, uid) : new Sr176(type, row, uid);
    case 'vicinity':
      if (uid.startsWith('6005')) return new Srf55vNative(uid);
      return new VicinityTag(type, hasUid(row, uid) ? row : vicinityChipOf(uid), uid, image);
  }
}

/** A tag as it leaves the factory, or as an image has it. */
export function createChip(type: SimulatedTagType, uid: string, image?: TagImage): Chip {
  const chip = blankChip(type, uid, image);
  chip.stampUid();
  if (image) chip.load(image);
  return chip;
}
