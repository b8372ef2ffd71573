// ISO 15693.
import type { VicinityRow } from './row';

const ICODE = { type: 'icode-sli', optionFlag: false } as const;
const ICODE_S = { ...ICODE, blocks: 40, lacks: 'readMany' } as const;
const ICODE_L = { ...ICODE, blocks: 8, lacks: 'readMany' } as const;
const COUNTING = { ...ICODE, endsInCounter: true } as const;
const TAG_IT = { type: 'tag-it', optionFlag: true } as const;
const SMALL_TAG_IT = { ...TAG_IT, blocks: 8, roles: [[8, 'config']], lacks: 'optional' } as const;
const ST25DV = {
  type: 'st25dv',
  formerly: 'unknown',
  optionFlag: false,
  addressing: 'extended',
  lockable: 2,
} as const;
/** The UID does not tell the two sizes apart. */
const BIG_ST25DV = { ...ST25DV, name: 'ST25DV16K/64K', uids: ['02 26/FE', '02 51/FD'] } as const;
const M24LR = {
  type: 'st25dv',
  formerly: 'unknown',
  optionFlag: false,
  lockable: 0,
  sectorBlocks: 32,
} as const;
const BIG_M24LR = { ...M24LR, addressing: 'flagged' } as const;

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
    ...COUNTING,
    ...named('ICODE SLIX2'),
    uids: ['04 01 08/18'],
    blocks: 80,
    sampleUid: 'E004010812345678',
  },
  'icode-dna': {
    ...COUNTING,
    ...named('ICODE DNA'),
    uids: ['04 01 18/78'],
    blocks: 64,
    sampleUid: 'E004011812345678',
  },
  'icode-sli-s': {
    ...ICODE_S,
    ...named('ICODE SLI-S'),
    uids: ['04 02 00/10'],
    sampleUid: 'E004020012345678',
  },
  'icode-slix-s': {
    ...ICODE_S,
    ...named('ICODE SLIX-S'),
    uids: ['04 02 10/10'],
    sampleUid: 'E004025012345678',
  },
  'icode-sli-l': {
    ...ICODE_L,
    ...named('ICODE SLI-L'),
    uids: ['04 03 00/10'],
    sampleUid: 'E004030012345678',
  },
  'icode-slix-l': {
    ...ICODE_L,
    ...named('ICODE SLIX-L'),
    uids: ['04 03 10/10'],
    sampleUid: 'E004035012345678',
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
  st25dv: {
    ...ST25DV,
    ...named('ST25DV04K'),
    uids: ['02 24/FE', '02 50/FD'],
    blocks: 128,
    sampleUid: 'E002240012345678',
  },
  st25dv16k: { ...BIG_ST25DV, label: 'ST25DV16K', blocks: 512, sampleUid: 'E002260012345616' },
  st25dv64k: { ...BIG_ST25DV, label: 'ST25DV64K', blocks: 2048, sampleUid: 'E002260012345664' },
  m24lr04e: {
    ...M24LR,
    ...named('M24LR04E'),
    uids: ['02 58/FC'],
    blocks: 128,
    sampleUid: 'E002580012345678',
  },
  m24lr16e: {
    ...BIG_M24LR,
    ...named('M24LR16E'),
    uids: ['02 4C/FC'],
    blocks: 512,
    sampleUid: 'E0024C0012345678',
  },
  m24lr64e: {
    ...BIG_M24LR,
    ...named('M24LR64E'),
    uids: ['02 5C/FC', '02 2C/FC'],
    blocks: 2048,
    sampleUid: 'E0025C0012345678',
  },
  mb89r118: {
    type: 'unknown',
    ...named('MB89R118'),
    uids: ['08 01'],
    blocks: 250,
    blockSize: 8,
    roles: [[250, 'manufacturer']],
    sampleUid: 'E008010012345678',
  },
} as const satisfies Record<string, VicinityRow>;

/** What is known of a UID that fits no row. */
export const VICINITY_MAKERS = [
  { ...ICODE, uids: ['04 01'] },
  { type: 'unknown', optionFlag: false, uids: ['04'] },
  { ...TAG_IT, uids: ['07'] },
] as const;
