// Files laid out by hand as other tools write them, and ours held against the rules by which those tools load.
import { range } from '../../../src/base/bytes';
import { formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readingsOf } from '../../../src/formats/dump/images';
import { CHIP_BY_ID } from '../../../src/tags/chips';
import { hex, hexOf, refuses } from '../support';
import { IMAGES, TYPE2_HEAD, withUnknown } from './images';

const { 'mifare-classic-1k': CLASSIC, ntag215: NTAG215, 'icode-sli': SLI } = IMAGES;
const fileOf = (image, format) => formatDump(image, format).content;
const linesOf = (bytes, size) =>
  hexOf(bytes)
    .match(new RegExp(`.{1,${2 * size}}`, 'g'))
    .join('\n');
const filled = (head, size, fill = 0) => Buffer.concat([hex(head), Buffer.alloc(size, fill)], size);
const kindsOf = (file) =>
  readingsOf(parseDump(file)).map(
    ({ type, chip, technology, blockSize, isGuess }) =>
      `${chip ?? (type === 'unknown' ? `${technology}/${blockSize}` : type)}${isGuess ? '?' : ''}`,
  );

describe('raw files whose size is shared', () => {
  it("name Proxmark's key files as such, also where a key looks like the start of a dump", () => {
    for (const size of [60, 192, 216, 384, 480]) {
      const distinct = Buffer.from(range(0, size).map((at) => (at * 37 + 200) % 251));
      const likeUid = Buffer.alloc(size, hex('88 00 00 00 88 00'));
      likeUid[8] = 0;
      const files = [0xff, 0, hex('E140A2A3A4A5')].map((fill) => Buffer.alloc(size, fill));
      for (const file of [...files, distinct, likeUid, hexOf(distinct)])
        refuses(
          () => parseDump(file),
          'BAD_INPUT',
          new RegExp(`Proxmark key file of ${size / 6} keys.*key ring`),
        );
    }
  });

  it('take no run of bytes for access bits, though 5A, A5 and the letter x are valid ones', () => {
    for (const fill of [0x5a, 0xa5, 0x78]) {
      kindsOf(filled('00'.repeat(16), 1024, fill)).should.matchEach(/\?$/);
      kindsOf(filled(TYPE2_HEAD, 1024, fill)).should.eql(['ntag-i2c-2k']);
      const slix2 = filled('E1402700 03FF0100', 320, fill);
      kindsOf(slix2).should.eql(['iso15693/4', 'iso15693/8']);
      kindsOf(linesOf(slix2, 4)).should.eql(['iso15693/4']);
    }
  });

  it('go by the check byte of the UID where there are both a container and access bits', () => {
    const withTrailer = (head) => filled(head, 320).fill(hex('787788'), 54, 57);
    kindsOf(withTrailer('E1402700 03')).should.eql(['iso15693/4', 'iso15693/8', 'mifare-classic-mini?']);
    kindsOf(withTrailer('E1402700 86')).should.eql(['mifare-classic-mini', 'iso15693/4', 'iso15693/8']);
    kindsOf(linesOf(withTrailer('E1402700 86'), 4)).should.eql(['iso15693/4']);
  });

  const ISO = ['iso15693/4?', 'iso15693/8?'];
  const CASES = [
    [TYPE2_HEAD, 192, ['mifare-ultralight-c']],
    [TYPE2_HEAD, 64, ['mifare-ultralight']],
    ['0401028F 03040506 05', 540, ['ntag215?']],
    ['04010200 03040506 04', 180, ['ntag213?']],
    [`${TYPE2_HEAD}480000 E1101200`, 64, ['mifare-ultralight?']],
    [TYPE2_HEAD, 152, ['iso14443a/4']],
    [TYPE2_HEAD, 936, ['ntag-i2c-1k?', 'ntag-i2c-plus-1k?', 'ntag-i2c-plus-2k?']],
    [TYPE2_HEAD, 1024, ['ntag-i2c-2k']],
    [`${'00'.repeat(11)}0F${'00'.repeat(44)}${TYPE2_HEAD}`, 120, ['mifare-ultralight']],
    [`${'00'.repeat(11)}29${'00'.repeat(44)}${TYPE2_HEAD}`, 224, ['ntag203']],
    ['05040302010802D0', 32, ['sr176']],
    ['', 32, ISO],
    ['', 64, [...ISO, 'sri512?', 'srt512?', 'mifare-ultralight?']],
    ['', 128, ISO],
    ['', 256, [...ISO, 'sri2k?']],
    ['', 320, ISO],
    ['', 512, [...ISO, 'srix4k?']],
    ['FFFFFFFF', 512, ['srix4k?', ...ISO]],
    ['E1404000', 512, ['iso15693/4', 'iso15693/8']],
  ];
  for (const [head, size, kinds] of CASES) {
    it(`take ${size} bytes for ${kinds.join(' or ')}`, () => kindsOf(filled(head, size)).should.eql(kinds));
  }

  it('take a Classic on its trailers, and not on one that fits by chance', () => {
    kindsOf(CLASSIC.data).should.eql(['mifare-classic-1k']);
    const chance = Buffer.alloc(1024, 0x11);
    hex('FF0780').copy(chance, 54);
    kindsOf(chance).should.containDeep(['mifare-classic-1k?', 'iso15693/4?']);
  });

  it('refuse a Type 2 file that ends before the pages that it declares', () => {
    refuses(
      () => parseDump(filled(`${TYPE2_HEAD}480000 E1103E00`, 400)),
      'BAD_INPUT',
      /100 pages.*cut short/,
    );
  });
});

describe('files of other tools', () => {
  it('give an NTAG215 without its password pages, or with its signature', () => {
    parseDump(NTAG215.data.subarray(0, 532)).should.eql(withUnknown(NTAG215, 532, 8));
    parseDump(Buffer.concat([NTAG215.data, Buffer.alloc(32, 0xc5)])).should.eql(NTAG215);
  });

  it('give a Classic EV1 without the two sectors of its signature', () => {
    const sector = filled('', 64, 0x5c).fill(hex('5C8FF9990DA2 70F0F869 D01AFEEB890A'), 48);
    const file = Buffer.concat([CLASSIC.data, sector, sector]);
    for (const form of [file, linesOf(file, 16)]) parseDump(form).should.eql(CLASSIC);
  });

  it("give the tag in each version of Proxmark's ISO 15693 record", () => {
    const versions = [
      [2139, '1C', 64],
      [2235, '1C', 160],
      [2236, '1C00', 160],
      [2331, '1C00', 255],
      [2332, '1C00', 256],
    ];
    for (const [size, count, locks] of versions) {
      const head = hex(`78563412000104E0 09 00 07 00 04 ${count} 01`);
      const file = Buffer.concat([head, filled('0001', locks), SLI.data], size);
      for (const form of [file, linesOf(file, 4)]) parseDump(form).should.eql(SLI);
      refuses(() => parseDump(Buffer.alloc(size)), 'BAD_INPUT', /ISO 15693.*no UID/);
    }
  });

  it("give the tag in Proxmark's JSON of version 5", () => {
    for (const pagescount of ['1C00', '001C']) {
      const Card = { uid: '78563412000104E0', dsfid: '09', dsfidlock: '00', afi: '07', afilock: '00' };
      Object.assign(Card, { bytesperpage: '04', pagescount, ic: '01', locks: '0001'.padEnd(56, '0') });
      Object.assign(Card, { random: '0000', privacypasswd: '00000000', state: '00' });
      const blocks = { ...linesOf(SLI.data, 4).split('\n') };
      parseDump(JSON.stringify({ Created: 'proxmark3', FileType: '15693 v5', Card, blocks })).should.eql(SLI);
    }
  });

  const flipper = (device, lines) =>
    ['Filetype: Flipper NFC device', 'Version: 4', `Device type: ${device}`, ...lines].join('\n');

  it('give each ST tag that a Flipper names, with its system block apart', () => {
    const chips = [
      ['512AT', '30', 16, 'srt512'],
      ['512AC', '18', 16, 'sri512'],
      ['X512', '10', 16, 'srix512'],
      ['2K', '3C', 64, 'sri2k'],
      ['4K', '1F', 128, 'sri4k'],
      ['X4K', '0C', 128, 'srix4k'],
    ];
    for (const [name, code, count, id] of chips) {
      const blocks = range(0, count).map((block) => `Block ${block}: 01 02 03 04`);
      const lines = [`UID: D0 02 ${code} 01 02 03 04 05`, `ST25TB Type: ${name}`, ...blocks];
      const file = flipper('ST25TB', [...lines, 'System OTP Block: FF FF FF FE']);
      const { chip, type, data, system, uid } = parseDump(file);
      [chip ?? type, hexOf(data), hexOf(system), uid].should.eql([
        id,
        '01020304'.repeat(count),
        'FFFFFFFE',
        `D002${code}0102030405`,
      ]);
      fileOf(parseDump(file), 'nfc').should.equal(`${file}\n`);
    }
  });

  it('give each Type 2 chip that a Flipper names, as far as a reader here reaches', () => {
    const chips = [
      ['Mifare Ultralight 11', '0004030101000B03', 20, 'MF0UL11', 20],
      ['Mifare Ultralight 11', '0004040101000B03', 20, 'ntag210', 20],
      ['Mifare Ultralight 21', '0004030201000E03', 41, 'MF0UL21', 41],
      ['Mifare Ultralight 21', '0004040101000E03', 41, 'ntag212', 41],
      ['NTAG203', '0000000000000000', 42, 'ntag203', 42],
      ['NTAG I2C 1K', '0004040502011303', 231, 'ntag-i2c-1k', 227],
      ['NTAG I2C 2K', '0004040502011503', 485, 'ntag-i2c-2k', 256],
      ['NTAG I2C Plus 1K', '0004040502021303', 236, 'ntag-i2c-plus-1k', 234],
      ['NTAG I2C Plus 2K', '0004040502021503', 492, 'ntag-i2c-plus-2k', 234],
    ];
    for (const [name, version, total, id, known] of chips) {
      const lines = ['UID: 04 01 02 03 04 05 06', 'ATQA: 00 44', 'SAK: 00', `NTAG/Ultralight type: ${name}`];
      lines.push(`Mifare version: ${version}`, `Pages total: ${total}`, `Pages read: ${total}`);
      lines.push(...range(0, total).map((page) => `Page ${page}: 01 02 03 04`));
      const image = parseDump(flipper('NTAG/Ultralight', lines));
      [image.chip ?? image.type, image.known.filter(Boolean).length / 4].should.eql([id, known]);
      const written = fileOf(image, 'nfc');
      written.should.containEql(`type: ${name}\n`).and.containEql(`Pages total: ${total}\n`);
      written.match(/^Page \d+: /gm).should.have.length(total);
    }
  });

  const NO_DUMPS = [
    ['[ 04:01:02:8F ] Addr. 00 : UID0 - UID2 / BCC0\n[ 03:04:05:06 ] Addr. 01 : UID3 - UDI6', /NFC Tools/],
    ['** TagInfo scan (version 4.25) **\n-- INFO --', /TagInfo/],
    [
      'Filetype: Flipper NFC keys\nVersion: 1\nKey A sector 0: FF FF FF FF FF FF',
      /Flipper's key list.*key ring/,
    ],
    ['# doors\nFFFFFFFFFFFF,--factory\nA0A1A2A3A4A5 // MAD\n112233445566 till', /a key list.*key ring/],
    ['Filetype: Flipper RFID key\nVersion: 1\nKey type: EM4100\nData: 01 23 45 67 89', /125 kHz/],
    ['{"FileType": "t55x7", "blocks": {"0": "00148040"}}', /125 kHz/],
    ['{"FileType": "EM4205/EM4305"}', /125 kHz/],
    ['{"FileType": "iclass", "blocks": {}}', /tag that these readers cannot use/],
    ['[usb] pm3 --> hf mf dump\n[+] Dumping all blocks', /Proxmark's console/],
    ['[{"id": "a1", "type": "inject"}]', /such as a flow/],
    ['<!DOCTYPE html>\n<html>', /web page/],
    ['[doors]\nfront = 1', /none of the formats/],
    [filled('504B0304', 301), /ZIP/],
  ];
  for (const [file, what] of NO_DUMPS) {
    it(`are named where they are no dump: ${what.source}`, () => {
      refuses(() => parseDump(Buffer.from(file)), 'BAD_INPUT', what).message.should.not.match(
        /valid JSON|FF ?FF/,
      );
    });
  }
});

describe('our files in other tools', () => {
  /** Proxmark takes blocks from 0 on, until one is missing or not hex. */
  function proxmarkBlocks(image) {
    const blocks = Object.values(JSON.parse(fileOf(image, 'json')).blocks);
    return blocks.slice(
      0,
      [...blocks, ''].findIndex((block) => !/^[0-9A-F]+$/.test(block)),
    );
  }

  for (const [id, whole] of Object.entries(IMAGES).filter(([id]) => CHIP_BY_ID[id].secret)) {
    it(`give Proxmark every page of a ${id} whose password is unknown, and still know that it is`, () => {
      const keyPages = range(0, whole.data.length / 4).filter(
        (page) => CHIP_BY_ID[id].roleOf(page) === 'key',
      );
      const image = withUnknown(whole, 4 * keyPages[0], 4 * keyPages.length);
      proxmarkBlocks(image).join('').should.equal(hexOf(image.data));
      const { content, unknown } = formatDump(image, 'json');
      unknown.map(({ block }) => block).should.eql(keyPages);
      parseDump(content).should.eql(image);
    });
  }

  it('give Proxmark a Classic with an unknown key, and keep a key that was filled in since', () => {
    const image = withUnknown(CLASSIC, 58, 6);
    proxmarkBlocks(image).should.have.length(64);
    parseDump(fileOf(image, 'json')).known.should.eql(image.known);
    parseDump(fileOf(image, 'json').replace('8069000000000000', '8069FFFFFFFFFFFF')).should.have.properties(
      CLASSIC,
    );
  });

  it('end an ST tag with its system block, where Proxmark looks for it', () => {
    proxmarkBlocks(IMAGES.sri512).slice(15).should.eql(['A4ABB2B9', 'FFFFFFFE']);
    fileOf(IMAGES.sri512, 'eml').split('\n').slice(15).should.eql(['A4ABB2B9', 'FFFFFFFE', '']);
  });

  it("make an ISO 15693 eml of Proxmark's record, in lines that fit its buffer", () => {
    const file = fileOf(SLI, 'eml');
    file.should.match(/^([0-9A-F]{2,128}\n)+$/);
    const head = hex('78563412000104E0 09 00 07 00 04 1C 00');
    hex(file).should.eql(Buffer.concat([head, filled('0001', 160), SLI.data], 2235));
    const large = hex(fileOf(IMAGES.srf55v10p, 'eml'));
    [large.length, hexOf(large.subarray(12, 18)), large[273]].should.eql([2332, '04F800000001', 7]);
  });

  it('give MIFARE Classic Tool nothing but headings and whole blocks', () => {
    const file = fileOf(withUnknown(IMAGES['mifare-classic-4k'], 60, 100), 'mct');
    const sectors = (blocks, count) => `(\\+Sector: \\d\\d?\\n([0-9A-F-]{32}\\n){${blocks}}){${count}}`;
    file.should.match(new RegExp(`^${sectors(4, 32)}${sectors(16, 8)}$`));
  });

  it('give a Flipper its fields in the order in which it reads them', () => {
    const namesOf = (image) =>
      [...new Set(fileOf(image, 'nfc').match(/^[^:\n]+?(?=( \d+)?:)/gm))].slice(3).join();
    namesOf(CLASSIC).should.equal('UID,ATQA,SAK,Mifare Classic type,Data format version,Block');
    namesOf(NTAG215).should.equal(
      'UID,ATQA,SAK,Data format version,NTAG/Ultralight type,Signature,Mifare version,Counter,Tearing,' +
        'Pages total,Pages read,Page,Failed authentication attempts',
    );
    namesOf(SLI).should.equal(
      'UID,DSFID,AFI,IC Reference,Lock DSFID,Lock AFI,Block Count,Block Size,Data Content,Security Status',
    );
  });
});
