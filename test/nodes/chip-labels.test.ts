import { chipGroups, chipLabel } from '../../nodes/common/chip-labels';
import { CHIPS } from '../../src/tags/chips';

describe('the labels of chips', () => {
  it('say what the reader has found out, and no more', () => {
    for (const [tag, label] of [
      [{ type: 'mifare-classic-1k' }, 'Mifare Classic 1K'],
      [{ type: 'ntag213' }, 'NTAG213'],
      [{ type: 'mifare-ultralight' }, 'Ultralight, NTAG'],
      [{ type: 'mifare-ultralight', chip: 'MF0UL11' }, 'Mifare Ultralight EV1 MF0UL11'],
      [{ type: 'st25dv', chip: 'ST25DV16K/64K' }, 'ST25DV16K/64K'],
      [{ type: 'unknown', technology: 'iso15693' }, 'ISO 15693'],
    ])
      chipLabel(tag).should.equal(label);
  });

  it('put each chip into one group', () => {
    const codes = CHIPS.map(({ id }) => id);
    const grouped = chipGroups(codes).flatMap(({ chips }) => chips.map(({ value }) => value));
    grouped.sort().should.eql(codes.sort());
    chipGroups(['ntag213', 'mifare-classic-1k']).should.match([
      { label: 'Mifare Classic', chips: [{ label: 'Mifare Classic 1K' }] },
      { label: 'Ultralight, NTAG', chips: [{ label: 'NTAG213' }] },
    ]);
  });
});
