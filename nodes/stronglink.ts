import type { NodeAPI } from 'node-red';
import { register as admin } from './admin/runtime';
import { register as check } from './check/runtime';
import { register as command } from './command/runtime';
import { supplyErrorCodes } from './common/error-codes';
import { register as dump } from './dump/runtime';
import { register as info } from './info/runtime';
import { register as keys } from './keys/runtime';
import { register as list } from './list/runtime';
import { register as lock } from './lock/runtime';
import { register as manage } from './manage/runtime';
import { register as mqtt } from './mqtt/runtime';
import { register as ndef } from './ndef/runtime';
import { register as purse } from './purse/runtime';
import { register as read } from './read/runtime';
import { register as reader } from './reader/runtime';
import { register as signal } from './signal/runtime';
import { register as simulator } from './simulator/runtime';
import { register as value } from './value/runtime';
import { register as watch } from './watch/runtime';
import { register as write } from './write/runtime';

const PARTS = [
  reader,
  keys,
  list,
  watch,
  check,
  manage,
  info,
  read,
  write,
  lock,
  value,
  purse,
  signal,
  command,
  ndef,
  dump,
  simulator,
  mqtt,
  admin,
];

/** One node set, so that the dialogs share one script and one catalogue. */
export = function stronglink(RED: NodeAPI): void {
  supplyErrorCodes(RED);
  for (const register of PARTS) register(RED);
};
