// The AFI and DSFID of an ISO 15693 tag.
import { unsupported } from '../base/errors';
import { failed } from '../link/failure';
import type { SystemInfo } from '../protocol/system-info';
import type { Done, VicinityAccess, VicinityByte } from '../readers/card';
import { readTwice, settle } from '../memory/settle';
import type { TagSession } from './with-tag';

const OTHER_BYTE = { afi: 'dsfid', dsfid: 'afi' } as const;

/** These have neither byte's commands, though a reader may report zeros for them. */
const CHIPS_WITHOUT = /^Tag-it HF-I (Standard|Pro)$/;

function accessTo({ card, tag }: TagSession, which: VicinityByte): VicinityAccess {
  const name = which.toUpperCase();
  if (!card.vicinity)
    throw unsupported(`A tag of type ${tag.type} has no ${name} that can be reached. ISO 15693 tags have.`);
  const { info } = card.vicinity;
  // An inventory gives a DSFID too, so only the AFI shows that the tag answers for itself.
  if (info[which] === undefined || info.afi === undefined || CHIPS_WITHOUT.test(tag.chip ?? ''))
    throw unsupported(`This tag does not report its ${name}, so a change could not be verified.`);
  return card.vicinity;
}

async function readInfo({ card }: TagSession, access: VicinityAccess): Promise<SystemInfo | undefined> {
  const info = await readTwice(
    () => access.refreshInfo(),
    () => card.reselect(),
  );
  return failed(info) ? undefined : info;
}

/**
 * One public driver has the two write commands the other way round. If writing `value` has changed the other
 * byte, so has this reader: that byte is put back, and the write made with the other command.
 */
async function undoSwap(
  session: TagSession,
  access: VicinityAccess,
  which: VicinityByte,
  value: number,
): Done {
  const other = OTHER_BYTE[which];
  await session.card.confirm?.();
  await access.writeByte(which, access.info[other] ?? 0);
  return access.writeByte(other, value);
}

function isSwapped(
  access: VicinityAccess,
  info: SystemInfo | undefined,
  which: VicinityByte,
  value: number,
): boolean {
  const other = OTHER_BYTE[which];
  return info?.uid === access.info.uid && info[other] === value && access.info[other] !== value;
}

export async function writeVicinityByte(
  session: TagSession,
  which: VicinityByte,
  value: number,
): Promise<void> {
  const access = accessTo(session, which);
  await settle(session.card, {
    what: `Writing the ${which.toUpperCase()}`,
    failureCode: 'WRITE_FAILED',
    details: { target: which },
    advice: 'It may be locked.',
    send: async () => (await access.writeByte(which, value)) ?? false,
    recover: () => session.card.reselect(),
    async isApplied() {
      let info = await readInfo(session, access);
      if (isSwapped(access, info, which, value)) {
        await undoSwap(session, access, which, value);
        info = await readInfo(session, access);
        if (isSwapped(access, info, which, value)) return undefined;
      }
      return info?.[which] === undefined ? undefined : info[which] === value;
    },
  });
  session.tag[which] = value;
}

/** No command reads this lock. A locked byte shows itself by refusing its own value. */
export async function lockVicinityByte(session: TagSession, which: VicinityByte): Promise<void> {
  const { card } = session;
  const access = accessTo(session, which);
  const held = access.info[which] ?? 0;
  await settle(card, {
    what: `Locking the ${which.toUpperCase()}`,
    failureCode: 'LOCK_FAILED',
    details: { target: which },
    send: async () => (await access.lockByte(which)) ?? false,
    recover: () => card.reselect(),
    async isApplied(wasAccepted) {
      await card.confirm?.();
      let refusal = await readTwice(
        () => access.writeByte(which, held),
        () => card.reselect(),
      );
      if (!refusal && isSwapped(access, await readInfo(session, access), which, held))
        refusal = await undoSwap(session, access, which, held);
      if (refusal?.isLost || refusal?.saysNoTag) return wasAccepted || undefined;
      return refusal !== undefined;
    },
  });
}
