// ISO 15693.
import type { VicinityRow } from './row';

const ICODE = { type: 'icode-sli', optionFlag: false } as const;
const TAG_IT = { type: 'tag-it', optionFlag: true } as const;
const SMALL_TAG_IT = { ...TAG_IT, blocks: 8, roles: [[8, 'config']], lacks: 'optional' } as const;

function named(name: string): { label: string; name: string } {
  return { label: name, name };
}

export const VICINITY_ROWS = {
  'icode-sli': {
    ...ICODE,
    ...named('ICODE SLI'),
    uids: ['04 01 00/38', '04 01 60/78'],
    blocks: 28,
    sampleUid: 'E004010012345678',
  },
  'icode-slix': {
    ...ICODE,
    ...named('ICODE SLIX'),
    uids: ['04 01 10/18'],
    blocks: 28,
    sampleUid: 'E004015012345678',
  },
  'icode-slix2': {
    ...ICODE,
    ...named('ICODE SLIX2'),
    uids: ['04 01 08/18'],
    blocks: 80,
    endsInCounter: true,
    sampleUid: 'E004010812345678',
  },
  'icode-sli-s': {
    ...ICODE,
    ...named('ICODE SLI-S'),
    uids: ['04 02'],
    blocks: 40,
    lacks: 'readMany',
    sampleUid: 'E004020012345678',
  },
  'icode-sli-l': {
    ...ICODE,
    ...named('ICODE SLI-L'),
    uids: ['04 03'],
    blocks: 8,
    lacks: 'readMany',
    sampleUid: 'E004030012345678',
  },
  'tag-it': {
    ...TAG_IT,
    ...named('Tag-it HF-I Plus'),
    uids: ['07 00/E0', '07 80/FE'],
    blocks: 64,
    sampleUid: 'E007000012345678',
  },
  'tag-it-standard': {
    ...SMALL_TAG_IT,
    ...named('Tag-it HF-I Standard'),
    uids: ['07 C0/FE'],
    sampleUid: 'E007C00012345678',
  },
  'tag-it-pro': {
    ...SMALL_TAG_IT,
    ...named('Tag-it HF-I Pro'),
    uids: ['07 C4/FE'],
    sampleUid: 'E007C40012345678',
  },
  srf55v: {
    ...named('SRF55V02P'),
    uids: ['05 40/EF'],
    blocks: 56,
    nativePages: 32,
    sampleUid: 'E005400012345678',
  },
  srf55v10p: {
    type: 'srf55v',
    ...named('SRF55V10P'),
    uids: ['05 00/EF'],
    blocks: 248,
    nativePages: 128,
    sampleUid: 'E005000012345678',
  },
} as const satisfies Record<string, VicinityRow>;

/** What is known of a UID that fits no row. */
export const VICINITY_MAKERS = [
  { ...ICODE, uids: ['04 01'] },
  { type: 'unknown', optionFlag: false, uids: ['04'] },
  { ...TAG_IT, uids: ['07'] },
] as const;
