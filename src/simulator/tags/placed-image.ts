// Which simulated tag a dump stands for.
import { CHIP_BY_ID } from '../../tags/chips';
import type { TagImage } from '../../tags/image';
import { technologyOf, type SimulatedTagType } from '../tag-types';

/** A raw file can be read in several ways. The type that the user chose settles it. */
export function readingFor(image: TagImage, chosen: SimulatedTagType | undefined): TagImage {
  if (chosen === undefined || chosen === 'iso14443b') return image;
  const readings = [image, ...(image.alternatives ?? [])];
  return (
    readings.find(({ type }) => type === CHIP_BY_ID[chosen].type) ??
    readings.find(({ technology }) => technology === technologyOf(chosen)) ??
    image
  );
}

/** A dump's own row goes before a chosen type that covers it. Undefined leaves it to the UID. */
export function typeNamedBy(
  chosen: SimulatedTagType | undefined,
  image: TagImage | undefined,
): SimulatedTagType | undefined {
  if (!image || (chosen !== undefined && chosen !== image.type)) return chosen;
  if (image.type !== 'unknown') return image.chip ?? image.type;
  return image.technology === 'iso14443a' && image.blockSize === 4 ? 'mifare-ultralight' : undefined;
}
