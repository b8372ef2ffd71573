// A UID in a list's file: as other systems write it, and as spreadsheets damage it.
import { fromHex, reversed, toHex } from '../../base/bytes';
import { badInput, messageOf } from '../../base/errors';
import { isMissing } from '../../base/parse-values';
import { parseUid } from '../../base/parse-bytes';
import type { IdFormat } from '../tag-id';

const DIGITS_OF_UIDS = [8, 14, 16, 20];
/** Nearly every row of a long list, which is worth a short cut. */
const USUAL_UID = /^([0-9A-F]{2}:?){4}(([0-9A-F]{2}:?){3})?$/;
const ROUNDED = /^\d+([.,]\d+e\+?|e\+)\d+$/i;
const AS_TEXT = 'Format the column as text and enter the UID again.';

function backwards(uid: string): string {
  return toHex(reversed(fromHex(uid)));
}

/** A number does not say how long its UID was: it is the shortest that can hold it. */
function fromDecimal(text: string, isReversed: boolean): string {
  if (!/^\d{1,25}$/.test(text)) throw badInput('The UID is not a decimal number, as idFormat says it is.');
  const hex = BigInt(text).toString(16).toUpperCase();
  const digits = DIGITS_OF_UIDS.find((count) => count >= hex.length);
  if (digits === undefined) throw badInput('The UID is too large a number.');
  const uid = hex.padStart(digits, '0');
  if (!isReversed) return uid;
  // Only UIDs of 8 bytes start with D0 or E0, so this one ended in a zero.
  return backwards(uid).replace(/^[DE]0.{12}$/, '$&00');
}

function fromText(text: string, format: IdFormat): string {
  if (ROUNDED.test(text))
    throw badInput(`A spreadsheet has rounded the UID to ${text}, in scientific notation. ${AS_TEXT}`);
  if (format === 'decimal' || format === 'reversed-decimal') return fromDecimal(text, format !== 'decimal');
  if (/^\d{1,25}$/.test(text) && !DIGITS_OF_UIDS.includes(text.length)) {
    throw badInput(
      `The UID ${text} has ${text.length} digits, so it may have lost its leading zeros. ${AS_TEXT} If it is decimal, set idFormat.`,
    );
  }
  const uid = USUAL_UID.test(text) ? text.replaceAll(':', '') : parseUid(text, 'The UID');
  return format === 'reversed' ? backwards(uid) : uid;
}

export function parseListedUid(value: unknown, format: IdFormat = 'hex'): string {
  if (isMissing(value)) throw badInput('The UID is missing.');
  if (typeof value === 'number' && format.endsWith('decimal')) {
    if (Number.isSafeInteger(value)) return fromText(String(value), format);
    throw badInput('The UID is too large for a JSON number, which has rounded it. Put it in quotes.');
  }
  if (typeof value !== 'string') return parseUid(value, 'The UID');
  // '0451 and ="0451" are how people keep a spreadsheet from making a number of it.
  return fromText(value.trim().replace(/^'|^="(.*)"$/, '$1'), format);
}

/** Whether a cell holds a UID, or what a spreadsheet has left of one. */
export function looksLikeUid(cell: string, format: IdFormat): boolean {
  if (cell.length > 80 || !/^[\s'="]*[0-9a-f][0-9a-fx\s:,.+"-]{5,}$/i.test(cell)) return false;
  if (/^\s*\d{4}-\d\d-\d\d/.test(cell)) return false;
  try {
    return parseListedUid(cell, format) !== '';
  } catch (error) {
    return messageOf(error).includes(AS_TEXT);
  }
}

/** ISO 14443A keeps UIDs of 4 bytes that start with 08 for those drawn afresh at each tap, as phones do. */
export function isRandomUid(uid: string): boolean {
  return uid.length === 8 && uid.startsWith('08');
}
