// Real and made-up Type 2 chips. What is special on each comes from the data sheets, not from src/tags.
import { range } from '../../src/base/bytes';
import { TYPE2_CHIPS, type2ChipFrom } from '../../src/tags/type2';

const IN_FOURS = [1, 2, 3, 5, 6, 7];
/** The row, its pages, the page after its user pages, pages a lock bit, its first page of settings, its size byte. */
export const REAL = [
  ['mifare-ultralight', 16, 16, 0, 0, 0x06],
  ['MF0UL11', 20, 16, 0, 16, 0x06],
  ['ntag210', 20, 16, 0, 16, 0x06],
  ['MF0UL21', 41, 36, 2, 37, 0x10],
  ['ntag212', 41, 36, 2, 37, 0x10],
  ['ntag203', 42, 40, 4, 0, 0x12],
  ['ntag213', 45, 40, 2, 41, 0x12],
  ['mifare-ultralight-c', 48, 40, 4, 0, 0x12],
  ['ntag215', 135, 130, 16, 131, 0x3e],
  ['ntag216', 231, 226, 16, 227, 0x6d],
  ['ntag-i2c-1k', 234, 226, 16, 0, 0x6d],
  ['ntag-i2c-plus-1k', 234, 226, 16, 227, 0x6d],
  ['ntag-i2c-plus-2k', 234, 226, 32, 227, 0x6d],
  ['ntag-i2c-2k', 256, 256, 0, 0, 0xea],
].map(([id, pages, userEnd, pagesPerBit, config, ccSize]) => ({
  row: TYPE2_CHIPS[id],
  pages,
  userEnd,
  pagesPerBit,
  config,
  ccSize,
}));

/** Of another make: it ends as an NTAG does, where there is room. Every other one gives a version of its own. */
export function cloneOf(pages) {
  const userEnd = pages > 21 ? pages - 5 : pages;
  const pagesPerBit = userEnd === pages ? 0 : userEnd <= 48 ? 2 : 16;
  const config = pagesPerBit && userEnd + 1;
  const tail = config && { config, lock: { page: userEnd, pagesPerBit } };
  const versions = pages % 2 ? ['0053040201000F03'] : undefined;
  // Nothing tells a copy from its original, so it declares what that does.
  const { ccSize = (userEnd - 4) >> 1 } =
    REAL.find((real) => real.pages === pages && real.userEnd === userEnd) ?? {};
  const row = type2ChipFrom({
    ...TYPE2_CHIPS['mifare-ultralight'],
    ccSize: undefined,
    pages,
    versions,
    ...tail,
  });
  return { row, pages, userEnd, pagesPerBit, config, ccSize };
}

export function seeded(seed) {
  return (below) => ((seed = (seed * 48271) % 0x7fffffff) >> 4) % below;
}

/** The pages that a bit locks, or nothing if it is no such bit. */
export function pagesLockedBy({ userEnd, pagesPerBit, pages }, page, bit) {
  if (page === 2) return bit >= 19 && bit - 16 < pages ? [bit - 16] : [];
  const group = pagesPerBit === 4 && userEnd === 40 ? IN_FOURS.indexOf(bit) : bit;
  if (page !== userEnd || !pagesPerBit || group < 0) return [];
  return range(16 + group * pagesPerBit, pagesPerBit).filter((each) => each < userEnd);
}
