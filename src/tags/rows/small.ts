// Small memories that are read and written one block at a time.
import { range } from '../../base/bytes';
import type { LockBit } from '../roles';
import type { SmallRow } from './row';

const SYSTEM_BLOCK = 255;

function systemLocks(first: number, count: number): LockBit[] {
  return range(first, count).map((each) => ({ block: SYSTEM_BLOCK, bit: 16 + each, first: each, count: 1 }));
}

const SRI = {
  family: 'st',
  blockSize: 4,
  roles: [
    [0, 'otp'],
    [5, 'counter'],
    [7, 'data'],
    [SYSTEM_BLOCK, 'lock'],
  ],
  systemBlock: SYSTEM_BLOCK,
  lockBits: [{ block: SYSTEM_BLOCK, bit: 24, first: 7, count: 2 }, ...systemLocks(9, 7)],
  lockedWhen: false,
} as const;

const SRI512 = {
  ...SRI,
  type: 'sri512',
  formerly: 'unknown',
  blocks: 16,
  lockBits: systemLocks(0, 16),
} as const;

function filesOf(flipper: string): SmallRow['files'] {
  return { flipper, proxmark: '14b v2' };
}

export const SMALL_ROWS = {
  shc1102: {
    label: 'SHC1102',
    family: 'shc1102',
    blockSize: 4,
    blocks: 16,
    // No source gives the map, so the blocks that may hold the chip's identity are left alone.
    roles: [
      [0, 'manufacturer'],
      [2, 'data'],
      [8, 'key'],
      [9, 'data'],
    ],
    lockBits: [],
    lockedWhen: true,
    password: { block: 8, length: 4 },
    sampleUid: '34561102',
  },
  sr176: {
    label: 'SR176',
    family: 'st',
    codes: [2],
    blockSize: 2,
    blocks: 16,
    roles: [
      [0, 'manufacturer'],
      [4, 'data'],
      [15, 'lock'],
    ],
    lockBits: range(0, 8).map((n) => ({ block: 15, bit: 8 + n, first: 2 * n, count: 2 })),
    lockedWhen: true,
    sampleUid: 'D002080012345678',
  },
  srix4k: {
    ...SRI,
    label: 'SRIX4K',
    codes: [0, 3],
    blocks: 128,
    sampleUid: 'D0020C0012345678',
    files: filesOf('X4K'),
  },
  sri4k: {
    ...SRI,
    label: 'SRI4K',
    formerly: 'unknown',
    codes: [7],
    blocks: 128,
    sampleUid: 'D0021C0012345678',
    files: filesOf('4K'),
  },
  sri2k: {
    ...SRI,
    label: 'SRI2K',
    formerly: 'unknown',
    codes: [15],
    blocks: 64,
    sampleUid: 'D0023C0012345678',
    files: filesOf('2K'),
  },
  sri512: { ...SRI512, label: 'SRI512', codes: [6], sampleUid: 'D002180012345678', files: filesOf('512AC') },
  srix512: {
    ...SRI512,
    label: 'SRIX512',
    name: 'SRIX512',
    codes: [4],
    sampleUid: 'D002100012345678',
    files: filesOf('X512'),
  },
  srt512: {
    ...SRI512,
    label: 'SRT512',
    name: 'SRT512',
    codes: [12],
    // It has no one-time blocks, but sources differ on whether this code is its own or the SRI512's.
    roles: [[0, 'unknown'], ...SRI.roles.slice(1)],
    sampleUid: 'D002300012345678',
    files: filesOf('512AT'),
  },
  at88rf020: {
    label: 'AT88RF020',
    family: 'at88rf020',
    blockSize: 8,
    blocks: 32,
    roles: [
      [0, 'manufacturer'],
      [1, 'config'],
      [2, 'counter'],
      [3, 'key'],
      [4, 'data'],
    ],
    // The lock bits follow the PUPI in page 0. No source confirms their order.
    lockBits: range(1, 31).map((first) => ({ block: 0, bit: 32 + first, first, count: 1 })),
    lockedWhen: true,
    password: { block: 3, length: 8 },
    sampleUid: '45670020',
  },
} as const satisfies Record<string, SmallRow>;
