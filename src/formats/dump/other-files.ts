// Files that people take for dumps. Each is refused by its name.
import { badInput, type StrongLinkError } from '../../base/errors';
import type { Line } from '../text-file';

const ADVICE = {
  keys: 'Load it into a key ring.',
  lowFrequency: 'These readers work at 13.56 MHz, and cannot reach such a tag.',
  listing: 'Back the tag up with this node, a Proxmark, a Flipper or MIFARE Classic Tool.',
  other: 'Give the content of a json, bin, eml, mct or nfc file.',
};
type Kind = keyof typeof ADVICE;
type Sign = readonly [pattern: RegExp, what: string, kind: Kind];

/** Each pattern is tried on the first lines. */
const TEXTS: Sign[] = [
  [/^filetype\s*:\s*flipper nfc keys/i, "a Flipper's key list", 'keys'],
  [/^filetype\s*:\s*flipper rfid key/i, "a Flipper's file of a 125 kHz tag", 'lowFrequency'],
  [/^filetype\s*:\s*flipper picopass/i, "a Flipper's file of an iCLASS card", 'other'],
  [/^filetype\s*:\s*flipper ibutton/i, "a Flipper's file of an iButton", 'other'],
  [/^filetype\s*:\s*flipper subghz/i, "a Flipper's recording of a radio remote", 'other'],
  [/^device type\s*:\s*(uid|iso14443-\w+)$/i, "a Flipper's file with a tag's UID and no memory", 'listing'],
  [
    /^device type\s*:\s*(mifare (desfire|plus)|bank card|emv|felica|type 4|ntag4)/i,
    "a Flipper's file of a smart card",
    'other',
  ],
  [/^\[\s*[0-9a-f?]{2}([: ][0-9a-f?]{2}){3,15}\s*\]/i, 'a listing of the NFC Tools app', 'listing'],
  [/^(\*\* )?taginfo scan|^<scan>/i, 'a report of the NXP TagInfo app', 'listing'],
  [/^\[(usb|offline)[^\]]{0,20}\] pm3|^\[[=+]\] /, "a copy of Proxmark's console", 'listing'],
  [/^version https:/, 'a Git LFS pointer to the real file', 'other'],
  [/^<(!doctype html|html)/i, 'a web page, perhaps saved in place of the file that it shows', 'other'],
];

/** Proxmark's "FileType". */
const JSON_TYPES: Sign[] = [
  [/^(t55|em4|hitag)/, "Proxmark's file of a 125 kHz tag", 'lowFrequency'],
  [/^(mfp|mfdes)/, "Proxmark's file of a Mifare Plus or DESFire", 'other'],
  [
    /^(iclass|legic|topaz|felica|lto|cryptorf)/,
    "Proxmark's file of a tag that these readers cannot use",
    'other',
  ],
];

const BINARIES: Sign[] = [
  [/^PK\x03\x04/, 'a ZIP archive', 'other'], // eslint-disable-line no-control-regex
  [/^%PDF/, 'a PDF document', 'other'],
  [/^(\x89PNG|\xFF\xD8\xFF)/, 'a picture', 'other'],
];

const FIRST_LINES = 20;
const CLASSIC_KEY_LINE = /^["']?(0x)?[0-9a-f]{12}($|["',;]|\s+[^0-9a-f\s]|\s*--[^-])/i;

export function notADump(what: string, kind: Kind): StrongLinkError {
  return badInput(`The file is not a dump that can be restored, but ${what}. ${ADVICE[kind]}`);
}

function refuseBy(signs: Sign[], texts: string[]): void {
  const sign = signs.find(([pattern]) => texts.some((text) => pattern.test(text)));
  if (sign) throw notADump(sign[1], sign[2]);
}

export function refuseOtherText(lines: Line[]): void {
  const first = lines.slice(0, FIRST_LINES).map(({ text }) => text);
  refuseBy(TEXTS, first);
  if (2 * first.filter((text) => CLASSIC_KEY_LINE.test(text)).length > first.length)
    throw notADump('a key list', 'keys');
}

export function refuseOtherJsonType(fileType: string): void {
  refuseBy(JSON_TYPES, [fileType]);
}

export function refuseOtherBinary(bytes: Buffer): void {
  refuseBy(BINARIES, [bytes.toString('latin1', 0, 4)]);
}
