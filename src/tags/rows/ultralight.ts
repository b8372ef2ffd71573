// NFC Forum Type 2: Mifare Ultralight.
import type { Type2Row } from './row';

/** The first bit of each half of the byte freezes the three after it. */
export const LOCKS_IN_FOURS = { page: 40, pagesPerBit: 4, bits: [1, 2, 3, 5, 6, 7] };

export const ULTRALIGHT_ROWS = {
  'mifare-ultralight': {
    label: 'Mifare Ultralight',
    pages: 16,
    sampleUid: '04112233445566',
    files: { flipper: 'Mifare Ultralight' },
  },
  'mifare-ultralight-c': {
    label: 'Mifare Ultralight C',
    pages: 48,
    lock: LOCKS_IN_FOURS,
    counter: 41,
    desConfig: 42,
    sampleUid: '041122334455C0',
    files: { flipper: 'Mifare Ultralight C' },
  },
  MF0UL11: {
    label: 'Mifare Ultralight EV1 MF0UL11',
    type: 'mifare-ultralight',
    name: 'MF0UL11',
    pages: 20,
    versions: ['0004030101000B03', '0004030201000B03'],
    config: 16,
    sampleUid: '04112233440E11',
    files: { flipper: 'Mifare Ultralight 11' },
  },
  MF0UL21: {
    label: 'Mifare Ultralight EV1 MF0UL21',
    type: 'mifare-ultralight',
    name: 'MF0UL21',
    pages: 41,
    versions: ['0004030101000E03', '0004030201000E03'],
    lock: { page: 36, pagesPerBit: 2 },
    config: 37,
    sampleUid: '04112233440E21',
    files: { flipper: 'Mifare Ultralight 21' },
  },
} as const satisfies Record<string, Type2Row>;
