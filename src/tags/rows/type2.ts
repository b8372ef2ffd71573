// NFC Forum Type 2: Ultralight and NTAG.
import type { Type2Row } from './row';

const EMPTY_MESSAGE = '0300FE00';
/** A bit of each half of the byte freezes the three after it. */
const IN_FOURS = { page: 40, pagesPerBit: 4, bits: [1, 2, 3, 5, 6, 7] };

export const TYPE2_ROWS = {
  'mifare-ultralight': {
    label: 'Mifare Ultralight',
    pages: 16,
    sampleUid: '04112233445566',
    files: { flipper: 'Mifare Ultralight' },
  },
  'mifare-ultralight-c': {
    label: 'Mifare Ultralight C',
    pages: 48,
    lock: IN_FOURS,
    counter: 41,
    desConfig: 42,
    sampleUid: '041122334455C0',
    files: { flipper: 'Mifare Ultralight C' },
  },
  ntag213: {
    label: 'NTAG213',
    pages: 45,
    versions: ['0004040201000F03'],
    lock: { page: 40, pagesPerBit: 2 },
    config: 41,
    formatted: '0103A00C340300FE',
    sampleUid: '04112233440213',
    files: { flipper: 'NTAG213' },
  },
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
  ntag216: {
    label: 'NTAG216',
    pages: 231,
    versions: ['0004040201001303'],
    lock: { page: 226, pagesPerBit: 16 },
    config: 227,
    ccSize: 0x6d,
    formatted: EMPTY_MESSAGE,
    sampleUid: '04112233440216',
    files: { flipper: 'NTAG216' },
  },
} as const satisfies Record<string, Type2Row>;
