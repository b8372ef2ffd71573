import { vicinityUid } from '../tags/vicinity';
import { longUid, replyOnly, type Field } from './fields';

export interface SystemInfo {
  uid: string;
  dsfid?: number;
  afi?: number;
  blockCount?: number;
  blockSize?: number;
  icReference?: number;
}

const MANUAL_LENGTH = 10;

/** The tag's own answer. Its number of blocks takes two bytes in the forms for big memories. */
export function decodeTagInfo(wire: Buffer, countWidth: 1 | 2 = 1): SystemInfo | undefined {
  const [flags] = wire;
  const info: SystemInfo = { uid: vicinityUid(wire.subarray(1, 9)) };
  let at = 9;
  if (flags & 0x01) info.dsfid = wire[at++];
  if (flags & 0x02) info.afi = wire[at++];
  if (flags & 0x04) {
    info.blockCount = wire[at++] + (countWidth === 2 ? wire[at++] << 8 : 0) + 1;
    info.blockSize = (wire[at++] & 0x1f) + 1;
  }
  if (flags & 0x08) info.icReference = wire[at++];
  return at <= wire.length ? info : undefined;
}

/** The manual has UID, DSFID, AFI. Other firmware passes on the tag's own answer, with a byte of flags first. */
export const systemInfo: Field<SystemInfo> = {
  kind: 'record',
  description: 'uid, dsfid, afi and, from some firmware, blockCount, blockSize and icReference',
  size: (length) => length >= 9,
  parse: replyOnly,
  encode: ({ uid, dsfid = 0, afi = 0 }) => Buffer.concat([longUid.encode(uid), Buffer.of(dsfid, afi)]),
  decode(wire) {
    const uidComesFirst = wire[7] === 0xe0 || wire[7] === 0x60 || wire[0] === 0xe0;
    if (wire.length !== MANUAL_LENGTH || !uidComesFirst) return decodeTagInfo(wire);
    return { uid: vicinityUid(wire.subarray(0, 8)), dsfid: wire[8], afi: wire[9] };
  },
};
