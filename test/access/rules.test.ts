import { reasonToDeny } from '../../src/access/rules';
import { TimeZone } from '../../src/access/time-zone';
import { entryOf, parseFields } from '../../src/formats/list/entry';

function verdicts(fields, times, { zone = 'Europe/Berlin', ...more } = {}) {
  const entry = entryOf('12345678', parseFields(fields));
  const at = (time) => ({ now: Date.parse(`${time}Z`), zone: new TimeZone(zone), changedAt: 0, ...more });
  return times.map((time) => reasonToDeny(entry, at(time)) ?? 'allowed').join(' ');
}

describe('the rules of an entry', () => {
  it("include a date's whole day, in the list's zone", () => {
    const day = { validFrom: '2027-01-31', validUntil: '2027-01-31' };
    const edges = 'not-yet-valid allowed allowed expired';
    verdicts(day, [
      '2027-01-30T22:59:59',
      '2027-01-30T23:00',
      '2027-01-31T22:59:59',
      '2027-01-31T23:00',
    ]).should.equal(edges);
    verdicts(day, ['2027-01-31T03:29', '2027-01-31T03:30', '2027-02-01T03:29', '2027-02-01T03:30'], {
      zone: 'America/St_Johns',
    }).should.equal(edges);
    verdicts({ validUntil: '2027-01-31T12:00Z' }, ['2027-01-31T11:59', '2027-01-31T12:00']).should.equal(
      'allowed expired',
    );
  });

  it('follow hours across midnight and the end of the week', () => {
    // 31 January 2027 is a Sunday.
    const times = [
      '2027-01-31T00:30',
      '2027-01-31T20:59',
      '2027-01-31T21:00',
      '2027-02-01T00:59',
      '2027-02-01T01:00',
    ];
    verdicts({ hours: 'Sun 22:00-02:00' }, times).should.equal(
      'outside-hours outside-hours allowed allowed outside-hours',
    );
  });

  it('follow the wall clock when it changes', () => {
    // Berlin's clocks go forward on 28 March 2027 at 01:00 UTC, and back on 31 October at 01:00 UTC.
    verdicts({ hours: '08:00-09:00' }, ['2027-03-27T06:30', '2027-03-28T06:30']).should.equal(
      'outside-hours allowed',
    );
    verdicts({ validUntil: '2027-03-28 02:30' }, ['2027-03-28T00:59', '2027-03-28T01:00']).should.equal(
      'allowed expired',
    );
    const twice = ['2027-10-31T00:15', '2027-10-31T00:45', '2027-10-31T01:15', '2027-10-31T01:45'];
    verdicts({ validUntil: '2027-10-31 02:30' }, twice).should.equal('allowed expired expired expired');
    verdicts({ validFrom: '2027-10-31 02:30' }, twice).should.equal(
      'not-yet-valid not-yet-valid not-yet-valid allowed',
    );
  });

  it('deny only entries with dates or hours while the clock is behind the list', () => {
    const behind = (fields) =>
      verdicts(fields, ['1970-01-01T00:01'], { changedAt: Date.parse('2026-01-01') });
    [{ validUntil: '2099-01-01' }, { hours: 'daily' }, {}]
      .map(behind)
      .should.eql(['clock-unset', 'clock-unset', 'allowed']);
  });

  it('admit a group that was pasted with a no-break space', () => {
    verdicts({ groups: 'front\u00A0desk' }, ['2027-01-01T00:00'], { group: 'front desk' }).should.equal(
      'allowed',
    );
  });

  it('admit a group in any case, and nobody who is disabled', () => {
    const asStaff = (fields) => verdicts(fields, ['2027-01-01T00:00'], { group: 'staff' });
    [{ groups: 'bar; Staff' }, { groups: 'staffroom' }, {}, { groups: ['staff'], enabled: 'no' }]
      .map(asStaff)
      .should.eql(['allowed', 'wrong-group', 'wrong-group', 'disabled']);
  });
});
