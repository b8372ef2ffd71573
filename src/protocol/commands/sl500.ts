import type { Protocol } from '../command';
import { sl500Framing } from '../framing/sl500';
import { mifareCommands, smartcardCommands } from './sl500-iso14443a';
import { typeBCommands } from './sl500-iso14443b';
import { vicinityCommands } from './sl500-iso15693';
import { systemCommands } from './sl500-system';

export const sl500Commands = {
  ...systemCommands,
  ...mifareCommands,
  ...smartcardCommands,
  ...typeBCommands,
  ...vicinityCommands,
};

export const SL500_POWER_UP_BAUD = 19200;
export const SL500_UNSUPPORTED = 0x0b;
export const SL500_READ_FAILED = 0x17;
export const SL500_WRITE_FAILED = 0x18;

export const sl500Protocol: Protocol = {
  name: 'SL500',
  models: ['SL500L', 'SL500A', 'SL500D', 'SL500F'],
  framing: sl500Framing,
  commands: sl500Commands,
  statuses: {
    0x0a: 'general failure',
    [SL500_UNSUPPORTED]: 'unsupported command',
    0x0c: 'bad parameter',
    0x0d: 'no card',
    0x0e: 'RF fault',
    0x14: 'no card',
    0x15: 'reset failed',
    0x16: 'authentication failed',
    [SL500_READ_FAILED]: 'read failed',
    [SL500_WRITE_FAILED]: 'write failed',
  },
  noTagStatuses: [0x0d, 0x14, 0x15],
  baudRates: [115200, SL500_POWER_UP_BAUD, 9600, 57600, 38400, 28800, 14400, 4800],
};
