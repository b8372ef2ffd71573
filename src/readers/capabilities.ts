// What each model can do. Pure: the editor marks its dialogs from the same table.
import { unsupported, type StrongLinkError } from '../base/errors';
import { MODELS, type DetectedModel } from '../protocol/models';
import { TECHNOLOGIES, type TagFamily, type Technology } from '../tags/tag';
import type { ReaderSettings } from './settings';

export const LED_STATES = ['on', 'off', 'red', 'green', 'yellow'] as const;
export type LedState = (typeof LED_STATES)[number];

export interface Capabilities {
  technologies: readonly Technology[];
  /** The tags whose memory it reads and writes; `smartcard` means that it passes APDUs. */
  families: readonly TagFamily[];
  /** Whether it lists several tags at once. */
  inventory: boolean;
  /** Whether it passes a tag's own commands on, which large ISO 15693 tags need. */
  passThrough: boolean;
  ultralightCLogin: boolean;
  led: readonly LedState[];
  beep: boolean;
  pins: boolean;
  antenna: boolean;
  reset: boolean;
  /** The settings that apply to it, beside those that every reader has. */
  settings: readonly (keyof ReaderSettings)[];
}

const NOTHING = {
  inventory: false,
  passThrough: false,
  ultralightCLogin: false,
  led: [],
  beep: false,
  pins: false,
  antenna: false,
  reset: false,
  settings: [],
};
const RED_LED = ['on', 'off', 'red'] as const;
const MIFARE = { technologies: ['iso14443a'], families: ['classic', 'type2'] } as const;
const VICINITY = { technologies: ['iso15693'], families: ['vicinity'] } as const;

const SL015: Capabilities = { ...NOTHING, ...VICINITY, reset: true };
const SL025: Capabilities = { ...NOTHING, ...MIFARE, settings: ['typeTable'] };
const SL500: Capabilities = {
  ...NOTHING,
  ...MIFARE,
  ultralightCLogin: true,
  led: LED_STATES,
  beep: true,
  antenna: true,
  settings: ['deviceId'],
};

export const CAPABILITIES: Record<DetectedModel, Capabilities> = {
  'SL015-family': SL015,
  SL015B: { ...SL015, led: RED_LED, pins: true, settings: ['ledPin', 'ledLevel'] },
  CM015M: { ...SL015, led: RED_LED },
  SL013: { ...NOTHING, ...MIFARE, families: ['classic', 'smartcard'], antenna: true },
  SL500L: SL500,
  SL500A: { ...SL500, families: ['classic', 'type2', 'smartcard', 'shc1102'] },
  SL500D: { ...SL500, ...VICINITY, inventory: true, passThrough: true, ultralightCLogin: false },
  SL500F: {
    ...SL500,
    technologies: TECHNOLOGIES,
    families: ['classic', 'type2', 'smartcard', 'shc1102', 'st', 'at88rf020', 'vicinity'],
    inventory: true,
    passThrough: true,
    settings: ['deviceId', 'technologies', 'settleTime'],
  },
  'SL025-family': SL025,
  SL025: { ...SL025, led: RED_LED },
  SL031: SL025,
  SL032: { ...SL025, families: ['classic', 'type2', 'smartcard'], ultralightCLogin: true, led: RED_LED },
};

/** `what` completes "The reader cannot …". The message says which models can. */
export function readerCannot(
  model: DetectedModel,
  what: string,
  can: (capabilities: Capabilities, model: DetectedModel) => boolean,
): StrongLinkError {
  const able = MODELS.filter((candidate) => can(CAPABILITIES[candidate], candidate)).join(', ');
  if (can(CAPABILITIES[model], model)) {
    return unsupported(
      `This ${model} could not ${what}, though its model should. Hold the tag still; else its firmware may lack the command.`,
    );
  }
  if (!model.endsWith('-family')) return unsupported(`The ${model} cannot ${what}. These can: ${able}.`);
  return unsupported(
    `Detection cannot tell which member of the ${model.replace('-', ' ')} this is, so it cannot ${what}. Choose the model in the reader's settings. These can: ${able}.`,
  );
}
