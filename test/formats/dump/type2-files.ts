// The files of other tools, laid out by hand from pages in hex.
import { hex } from '../support';

/** Of 04010203040506. The first byte of page 2 is then 04. */
export const UID_PAGES = ['0401028F', '03040506'];

const spaced = (digits) => digits.match(/../g).join(' ');

export const flipperFile = (name, version, pages, read = pages.length) =>
  [
    'Filetype: Flipper NFC device',
    'Version: 4',
    'Device type: NTAG/Ultralight',
    'UID: 04 01 02 03 04 05 06',
    'ATQA: 00 44',
    'SAK: 00',
    `NTAG/Ultralight type: ${name}`,
    ...(version ? [`Mifare version: ${spaced(version)}`] : []),
    `Pages total: ${pages.length}`,
    `Pages read: ${read}`,
    ...pages.map((page, at) => `Page ${at}: ${spaced(page)}`),
  ].join('\n');

export const rawFile = (pages) => hex(pages.join(''));
export const proxmarkFile = (version, pages) =>
  Buffer.concat([hex(`${version}000000`), Buffer.of(pages.length - 1), Buffer.alloc(44), rawFile(pages)]);
export const oldProxmarkFile = (version, pages) =>
  Buffer.concat([hex(version), Buffer.alloc(40), rawFile(pages)]);
