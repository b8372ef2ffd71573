// Whether an entry lets its tag in.
import { spansOf, type Entry } from '../formats/list/entry';
import { MINUTES_A_DAY } from '../formats/list/hours';
import { ONE_DAY, type TimeZone } from './time-zone';

export const REASONS = [
  'unknown',
  'disabled',
  'wrong-group',
  'clock-unset',
  'not-yet-valid',
  'expired',
  'outside-hours',
] as const;
export type Reason = (typeof REASONS)[number];

export interface Circumstances {
  now: number;
  zone: TimeZone;
  /** The clock cannot be right if it is before this. */
  changedAt: number;
  /** The only group to admit. */
  group?: string;
}

const MINUTES_A_WEEK = 7 * MINUTES_A_DAY;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 3;

function hasPassed(date: string, end: 'from' | 'until', { now, zone }: Circumstances): boolean {
  if (date.endsWith('Z')) return now >= Date.parse(date);
  const wall = date.includes('T')
    ? Date.parse(`${date}Z`)
    : Date.parse(date) + (end === 'until' ? ONE_DAY : 0);
  return zone.hasReached(wall, now, end === 'from' && date.includes('T') ? 'last' : 'first');
}

function isWithin(hours: string, { now, zone }: Circumstances): boolean {
  const minute = Math.floor(zone.wallTime(now) / 60_000) + FIRST_WEEKDAY * MINUTES_A_DAY + MINUTES_A_WEEK;
  return spansOf(hours).some(
    ({ day, start, end }) =>
      (minute - day * MINUTES_A_DAY - start + MINUTES_A_WEEK) % MINUTES_A_WEEK < end - start,
  );
}

function folded(group: string): string {
  return group.normalize('NFKC').toLowerCase();
}

/** Undefined for a tag that is allowed. */
export function reasonToDeny(entry: Entry | undefined, at: Circumstances): Reason | undefined {
  if (!entry) return 'unknown';
  const { enabled, groups, validFrom, validUntil, hours } = entry;
  if (!enabled) return 'disabled';
  if (at.group !== undefined && !groups.map(folded).includes(folded(at.group))) return 'wrong-group';
  if ((validFrom || validUntil || hours) && at.now < at.changedAt) return 'clock-unset';
  if (validFrom && !hasPassed(validFrom, 'from', at)) return 'not-yet-valid';
  if (validUntil && hasPassed(validUntil, 'until', at)) return 'expired';
  return hours && !isWithin(hours, at) ? 'outside-hours' : undefined;
}
