// Asks for readers at the line's present rate.
import { Overhearing } from '../../link/overhearing';
import type { DriverContext, Family } from '../driver';

/** ms after which the next probe is sent. An answer that comes later still counts. */
export const QUICK_ANSWER = 100;
/** A slow reader may first have to refuse the probes of other families. */
const FOLLOW_UPS = 3;

/** Whoever has been heard is asked again, and given the whole timeout. */
async function followUp(
  context: DriverContext,
  families: readonly Family[],
  overhearing: Overhearing,
): Promise<Family | undefined> {
  for (let round = 0; round < FOLLOW_UPS; round++) {
    const heard = overhearing.take();
    for (const family of families.filter(({ protocol }) => heard.has(protocol.framing)))
      if (await family.probe(context, context.settings.timeout)) return family;
  }
  return undefined;
}

/** The family that answers. With `isPatient`, every probe has had the whole timeout before none does. */
export async function probeFamilies(
  context: DriverContext,
  families: readonly Family[],
  isPatient: boolean,
): Promise<Family | undefined> {
  const { line, settings } = context;
  const overhearing = new Overhearing(families.map(({ protocol }) => protocol.framing));
  // On a shared wire, the other reader's traffic may drown a late answer.
  const patience = isPatient && line.isShared ? settings.timeout : Math.min(settings.timeout, QUICK_ANSWER);
  if (!line.isShared) line.overhearing = overhearing;
  try {
    for (const [index, family] of families.entries()) {
      if (await family.probe(context, patience)) return family;
      const unaskedFirst = [...families.slice(index + 1), ...families.slice(0, index + 1)];
      const late = await followUp(context, unaskedFirst, overhearing);
      if (late) return late;
    }
    if (isPatient) await line.pause(settings.timeout - patience, overhearing.next());
    overhearing.flush();
    return await followUp(context, families, overhearing);
  } finally {
    line.overhearing = undefined;
  }
}
