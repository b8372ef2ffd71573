// Mifare Classic, and the smartcards that a reader can name.
import type { ClassicRow, SmartcardRow } from './row';

export const CLASSIC_ROWS = {
  'mifare-classic-mini': {
    label: 'Mifare Classic Mini',
    blocks: 20,
    atqa: 0x0004,
    saks: [0x09],
    sampleUid: '12345609',
    files: { flipper: 'MINI' },
  },
  'mifare-classic-1k': {
    label: 'Mifare Classic 1K',
    blocks: 64,
    atqa: 0x0004,
    saks: [0x08, 0x28, 0x88],
    sampleUid: '12345678',
    files: { flipper: '1K' },
  },
  'mifare-classic-4k': {
    label: 'Mifare Classic 4K',
    blocks: 256,
    atqa: 0x0002,
    saks: [0x18, 0x38],
    sampleUid: '12345618',
    files: { flipper: '4K' },
  },
} as const satisfies Record<string, ClassicRow>;

export const SMARTCARD_ROWS = {
  'mifare-desfire': { label: 'Mifare DESFire', uidLengths: [7], sampleUid: '041122334455DF' },
  'mifare-pro': { label: 'Mifare Pro', uidLengths: [4], sampleUid: '23456701' },
  'mifare-prox': { label: 'Mifare ProX', uidLengths: [4], sampleUid: '23456702' },
  'mifare-plus': { label: 'Mifare Plus', uidLengths: [4, 7], saks: [0x10, 0x11], sampleUid: '23456703' },
} as const satisfies Record<string, SmartcardRow>;
