// What sets the models apart: their firmware, their state at power-up, and the tags that they see.
import { SL500_POWER_UP_BAUD } from '../../protocol/commands/sl500';
import { isClassicType } from '../../tags/classic';
import type { Model } from '../../protocol/models';
import type { Device, PowerUp } from '../device';
import { technologyOf, type SimulatedTagType } from '../tag-types';
import type { Firmware } from './firmware';
import { sl013Firmware } from './sl013';
import { sl015Firmware } from './sl015';
import { sl025Firmware } from './sl025';
import { sl500Firmware } from './sl500';

interface Family {
  firmware: (device: Device) => Firmware;
  powerUp: PowerUp;
  usualTag: SimulatedTagType;
  sees: (type: SimulatedTagType) => boolean;
}

function isMifare(type: SimulatedTagType): boolean {
  return technologyOf(type) === 'iso14443a' && type !== 'shc1102';
}

const sl015: Family = {
  firmware: sl015Firmware,
  powerUp: { baud: 115200, mode: 'iso15693', antenna: true },
  usualTag: 'icode-sli',
  sees: (type) => technologyOf(type) === 'iso15693' && !type.startsWith('srf55v'),
};

const sl025: Family = {
  firmware: sl025Firmware,
  powerUp: { baud: 115200, mode: 'iso14443a', antenna: true },
  usualTag: 'mifare-classic-1k',
  sees: isMifare,
};

const sl500: Family = {
  firmware: sl500Firmware,
  powerUp: { baud: SL500_POWER_UP_BAUD, forgetsBaud: true, mode: 'iso14443a', antenna: true },
  usualTag: 'mifare-classic-1k',
  sees: () => true,
};

export const FAMILIES: Record<Model, Family> = {
  SL015B: sl015,
  CM015M: sl015,
  SL013: {
    firmware: sl013Firmware,
    powerUp: { baud: 19200, mode: 'iso14443a', antenna: false },
    usualTag: 'mifare-classic-1k',
    sees: (type) => isClassicType(type) || type === 'mifare-prox',
  },
  SL500L: { ...sl500, sees: isMifare },
  SL500A: { ...sl500, sees: (type) => technologyOf(type) === 'iso14443a' },
  SL500D: {
    ...sl500,
    powerUp: { ...sl500.powerUp, mode: 'iso15693' },
    usualTag: 'icode-sli',
    sees: (type) => technologyOf(type) === 'iso15693',
  },
  SL500F: sl500,
  SL025: sl025,
  SL031: sl025,
  SL032: sl025,
};
