import { readFile } from 'node:fs/promises';
import should from 'should';
import { chipReference, CHIPS_PAGE } from '../../scripts/chip-reference';

describe('the chip reference', () => {
  it('is up to date', async () => {
    const saved = (await readFile(CHIPS_PAGE, 'utf8')).replaceAll('\r\n', '\n');
    should.ok(saved === (await chipReference()), 'docs/chips.md is stale: run "npm run docs".');
  });
});
