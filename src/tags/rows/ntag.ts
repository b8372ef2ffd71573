// NFC Forum Type 2: NTAG.
import type { Type2Row } from './row';
import { LOCKS_IN_FOURS } from './ultralight';

const EMPTY_MESSAGE = '0300FE00';
const formerly = 'mifare-ultralight';

const NTAG213 = {
  pages: 45,
  lock: { page: 40, pagesPerBit: 2 },
  config: 41,
  formatted: '0103A00C340300FE',
  files: { flipper: 'NTAG213' },
} as const;
const NTAG216 = {
  pages: 231,
  lock: { page: 226, pagesPerBit: 16 },
  config: 227,
  ccSize: 0x6d,
  formatted: EMPTY_MESSAGE,
  files: { flipper: 'NTAG216' },
} as const;

export const NTAG_ROWS = {
  ntag203: {
    label: 'NTAG203',
    formerly,
    pages: 42,
    lock: LOCKS_IN_FOURS,
    counter: 41,
    formatted: '0103A010440300FE',
    sampleUid: '04112233440203',
    files: { flipper: 'NTAG203' },
  },
  ntag210: {
    label: 'NTAG210',
    formerly,
    pages: 20,
    versions: ['0004040101000B03'],
    config: 16,
    formatted: EMPTY_MESSAGE,
    sampleUid: '04112233440210',
    files: { flipper: 'Mifare Ultralight 11' },
  },
  ntag212: {
    label: 'NTAG212',
    formerly,
    pages: 41,
    versions: ['0004040101000E03'],
    lock: { page: 36, pagesPerBit: 2 },
    config: 37,
    formatted: '0103900A340300FE',
    sampleUid: '04112233440212',
    files: { flipper: 'Mifare Ultralight 21' },
  },
  ntag213: { ...NTAG213, label: 'NTAG213', versions: ['0004040201000F03'], sampleUid: '04112233440213' },
  ntag215: {
    label: 'NTAG215',
    pages: 135,
    versions: ['0004040201001103'],
    lock: { page: 130, pagesPerBit: 16 },
    config: 131,
    ccSize: 0x3e,
    formatted: EMPTY_MESSAGE,
    sampleUid: '04112233440215',
    files: { flipper: 'NTAG215' },
  },
  ntag216: { ...NTAG216, label: 'NTAG216', versions: ['0004040201001303'], sampleUid: '04112233440216' },
  ntag213f: {
    ...NTAG213,
    label: 'NTAG213F',
    type: 'ntag213',
    name: 'NTAG213F',
    formerly,
    versions: ['0004040401000F03'],
    sampleUid: '0411223344F213',
  },
  ntag216f: {
    ...NTAG216,
    label: 'NTAG216F',
    type: 'ntag216',
    name: 'NTAG216F',
    formerly,
    versions: ['0004040401001303'],
    sampleUid: '0411223344F216',
  },
} as const satisfies Record<string, Type2Row>;

const I2C_PLUS = {
  formerly,
  pages: 234,
  config: 227,
  roles: [[231, 'config']],
  island: 236,
  ccSize: 0x6d,
} as const;

export const NTAG_I2C_ROWS = {
  'ntag-i2c-1k': {
    label: 'NTAG I2C 1K',
    formerly,
    pages: 234,
    versions: ['0004040502011303'],
    lock: { page: 226, pagesPerBit: 16 },
    roles: [
      [227, 'reserved'],
      [232, 'config'],
    ],
    island: 232,
    ccSize: 0x6d,
    formatted: EMPTY_MESSAGE,
    sampleUid: '04112233441101',
    files: { flipper: 'NTAG I2C 1K', flipperPages: 231 },
  },
  'ntag-i2c-2k': {
    label: 'NTAG I2C 2K',
    formerly,
    pages: 256,
    hasSecondSector: true,
    versions: ['0004040502011503'],
    ccSize: 0xea,
    formatted: EMPTY_MESSAGE,
    sampleUid: '04112233441201',
    files: { flipper: 'NTAG I2C 2K', flipperPages: 485 },
  },
  'ntag-i2c-plus-1k': {
    ...I2C_PLUS,
    label: 'NTAG I2C plus 1K',
    type: 'ntag-i2c-1k',
    name: 'NT3H2111',
    versions: ['0004040502021303'],
    lock: { page: 226, pagesPerBit: 16 },
    sampleUid: '04112233442111',
    files: { flipper: 'NTAG I2C Plus 1K', flipperPages: 236 },
  },
  'ntag-i2c-plus-2k': {
    ...I2C_PLUS,
    label: 'NTAG I2C plus 2K',
    type: 'ntag-i2c-2k',
    name: 'NT3H2211',
    hasSecondSector: true,
    versions: ['0004040502021503'],
    lock: { page: 226, pagesPerBit: 32 },
    sampleUid: '04112233442211',
    files: { flipper: 'NTAG I2C Plus 2K', flipperPages: 492 },
  },
} as const satisfies Record<string, Type2Row>;
