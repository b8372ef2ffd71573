import { parseDate } from '../../../src/formats/list/dates';
import { parseHours } from '../../../src/formats/list/hours';
import { parseListedUid } from '../../../src/formats/list/uid';
import { formatId, ID_FORMATS } from '../../../src/formats/tag-id';
import { refusal } from '../../base/refusal';

describe('the values of a tag list', () => {
  it('include dates as people write them', () => {
    const spellings =
      '2027-01-31|31.01.2027|31.1.27|31/01/2027|1/31/2027|2027/1/31|31-Jan-27|January 31st, 2027|2027年1月31日';
    for (const text of spellings.split('|')) parseDate(text, 'date').should.equal('2027-01-31', text);
    parseDate('1/31/2027 6:05 PM', 'date').should.equal('2027-01-31T18:05');
    parseDate('2027-01-31T18:05:00.000+02:00', 'date').should.equal('2027-01-31T16:05:00Z');
    parseDate(new Date('2027-01-31T18:05Z'), 'date').should.equal('2027-01-31T18:05:00Z');
    parseDate('02/02/2027', 'date').should.equal('2027-02-02');
  });

  it('include no date that is ambiguous or does not exist', () => {
    refusal(() => parseDate('01/02/2027', 'date')).should.match(/ambiguous.*2027-02-01 or 2027-01-02/);
    for (const bad of [
      '2027-02-29',
      '31.04.2027',
      '46418',
      46418,
      '12/31/99',
      '2027-01-31 25:00',
      'soon',
      true,
    ])
      refusal(() => parseDate(bad, 'date')).should.match(/is not a date/);
  });

  const spans = (text) =>
    parseHours(text, 'hours')
      .map(({ day, start, end }) => `${day}:${start / 60}-${end / 60}`)
      .join(' ');

  it('include hours as people write them', () => {
    for (const text of [
      'Mon-Tue 08:00-18:00',
      'mo–di 8-18',
      'Monday to Tuesday: 8am - 6pm',
      '08.00-18.00 Mon, Tue',
      'Mondays, Tuesdays 08:00\u201118:00',
      'montags bis dienstags 8 Uhr bis 18:00 Uhr',
      '周一至周二 08：00～18：00',
      '周一、周二 08:00-18:00',
    ])
      spans(text).should.equal('0:8-18 1:8-18', text);
    spans('Sun-Mon 22:00-02:30').should.equal('6:22-26.5 0:22-26.5');
    spans('Wed 08:00-12:00, 13:00-24:00, Thu 1:00-2:00; Sat;').should.equal('2:8-12 2:13-24 3:1-2 5:0-24');
    spans('weekdays 8-18').should.equal(spans('Mon-Fri 8-18'));
    parseHours('07:00-19:00', 'hours').should.have.length(7);
  });

  it('include no hours that could be read as more than was meant', () => {
    const bad = [
      'Mon-Fri; 08:00-18:00',
      'Mon 08:00-12:00; 13:00-17:00',
      'Mon; Wed 08:00-12:00',
      'Mon 9-5',
      '1-5pm',
      'Mon 08:00',
      'Mon 08:00-08:00',
      '08:00-25:00',
      '08:60-10:00',
      'Mon-Fry',
      'not Sun',
      ';',
      'Mon 08:00-10:00 Tue',
      8,
    ];
    for (const text of bad) refusal(() => parseHours(text, 'hours')).should.match(/^hours cannot be read: /);
  });

  it('include UIDs in every format of the watch node', () => {
    for (const uid of ['0A0B0C00', '00000001', '04512345678901', 'E004015000000100', 'E00401501234ABCD'])
      for (const format of ID_FORMATS) parseListedUid(formatId(uid, format), format).should.equal(uid);
    for (const text of ["'04512345", '="04512345"', '0x04 0x51 0x23 0x45'])
      parseListedUid(text).should.equal('04512345');
  });

  it('include no UID that a spreadsheet has damaged', () => {
    for (const text of ['4.51E+13', '4,51235E+12', '5E+13'])
      refusal(() => parseListedUid(text)).should.match(/rounded/);
    refusal(() => parseListedUid('4512345678901')).should.match(/leading zeros/);
    refusal(() => parseListedUid(2 ** 60, 'decimal')).should.match(/rounded/);
    parseListedUid('12345E12').should.equal('12345E12');
  });
});
