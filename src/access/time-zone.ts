// The clock on the wall of a list's door.
import { badInput } from '../base/errors';
import { describeValue, type Parser } from '../base/parse-values';

export const ONE_DAY = 86_400_000;

export const parseTimeZone: Parser<string> = (value, name) => {
  try {
    const timeZone = typeof value === 'string' ? value.trim().replaceAll(' ', '_') : '';
    return new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone;
  } catch {
    throw badInput(`${name} must be a time zone such as Europe/Berlin, not ${describeValue(value)}.`);
  }
};

/** A wall time is given as the ms since 1970 at which a clock in UTC would show it. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;

  /** Default: the host's. */
  constructor(timeZone?: string) {
    this.format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  }

  get name(): string {
    return this.format.resolvedOptions().timeZone;
  }

  wallTime(instant: number): number {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+−-])(\d\d):(\d\d)/.exec(this.format.format(instant)) ?? [];
    return instant + (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }

  /** When clocks go back they show a time twice, and `which` says which of the two counts. */
  hasReached(wall: number, now: number, which: 'first' | 'last'): boolean {
    if (Math.abs(now - wall) > ONE_DAY) return now > wall;
    const instants = [wall - ONE_DAY, wall + ONE_DAY]
      .map((near) => wall - (this.wallTime(near) - near))
      .filter((instant) => this.wallTime(instant) === wall);
    if (instants.length === 0) return this.wallTime(now) >= wall;
    return now >= (which === 'first' ? Math.min(...instants) : Math.max(...instants));
  }
}
