import fc from 'fast-check';
import Papa from 'papaparse';
import { csvFile, csvLine, uidCell, unguarded } from '../../../src/formats/csv/write';

describe('writing CSV', () => {
  it('marks UTF-8, quotes what needs it, and keeps a UID from being a number', () => {
    csvFile([
      csvLine(['uid', 'name', 'amount', 'note']),
      csvLine([uidCell('045123E5'), 'Zoë "Z", 2; b', -30, undefined]),
    ]).should.equal('\uFEFFuid,name,amount,note\r\n04:51:23:E5,"Zoë ""Z"", 2; b",-30,\r\n');
  });

  it('lets no text be taken for a formula', () => {
    csvLine(['=1+1', '+49 30', '-x', '@a', ' =1', 'a;=1', "'=1", "it's"]).should.equal(
      `'=1+1,'+49 30,'-x,'@a,' =1,"a;'=1",''=1,it's`,
    );
  });

  it('gives back any text that it guarded', () => {
    const text = fc.string({ unit: fc.constantFrom(...`'=+-@;, "\ta`) });
    fc.assert(
      fc.property(text, (cell) => {
        const [[, read]] = Papa.parse(csvLine(['a', cell]), { delimiter: ',' }).data;
        unguarded(read).should.equal(cell);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
