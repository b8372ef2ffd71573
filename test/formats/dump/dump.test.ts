import fc from 'fast-check';
import { range } from '../../../src/base/bytes';
import { DUMP_FORMATS, formatDump, parseDump } from '../../../src/formats/dump/dump';
import { readingsOf } from '../../../src/formats/dump/images';
import { CHIP_BY_ID } from '../../../src/tags/chips';
import { hex, hexOf, refuses, resultUnless, SEEDED, TEXT_VARIANTS } from '../support';
import { IMAGES, TYPE2_HEAD, withUnknown } from './images';

const { 'mifare-classic-mini': MINI, 'mifare-classic-1k': CLASSIC, ntag213: NTAG, 'icode-sli': SLI } = IMAGES;
const fileOf = (image, format) => formatDump(image, format).content;
const linesOf = (image, format) => fileOf(image, format).split('\n');
const jsonOf = (image) => JSON.parse(fileOf(image, 'json'));
const unknownCount = (image) => image.known.filter((known) => !known).length;

function formatsOf(id) {
  const { family, blockCount, systemBlock } = CHIP_BY_ID[id];
  if (family === 'classic') return DUMP_FORMATS;
  if (family === 'vicinity' && blockCount > 256) return ['json', 'bin', 'nfc'];
  if (family === 'st' && !systemBlock) return ['json', 'bin', 'eml'];
  return ['type2', 'vicinity', 'st'].includes(family) ? ['json', 'bin', 'eml', 'nfc'] : ['json'];
}

describe('writing dumps', () => {
  for (const [id, image] of Object.entries(IMAGES)) {
    it(`holds a ${id} in each format that can, and refuses the others`, () => {
      const holed = withUnknown(image, 21, 2);
      parseDump(fileOf(holed, 'json')).should.have.properties(holed);
      for (const format of DUMP_FORMATS) {
        if (!formatsOf(id).includes(format)) {
          refuses(() => formatDump(image, format), 'UNSUPPORTED', /Use json/);
          continue;
        }
        const { content, extension } = formatDump(image, format);
        [extension, Buffer.isBuffer(content)].should.eql([format, format === 'bin']);
        const { technology, blockSize, data, type, chip, system } = image;
        const opened = parseDump(content);
        const same = readingsOf(opened).filter(
          (each) => each.technology === technology && each.blockSize === blockSize,
        );
        // A Flipper has no place for the pages after a gap.
        const { readableEnd } = CHIP_BY_ID[id];
        const end = format === 'nfc' && unknownCount(image) > 0 ? readableEnd * 4 : undefined;
        hexOf(same[0].data.subarray(0, end)).should.equal(hexOf(data.subarray(0, end)), format);
        if (format !== 'bin') [same[0].system].should.eql([system]);
        const isNamed = format === 'eml' ? technology === 'iso15693' : format !== 'bin';
        if (isNamed) [opened.type, opened.chip, opened.isGuess].should.eql([type, chip, undefined], format);
      }
    });
  }

  it('refuses a card without memory, and a Flipper file without a UID', () => {
    refuses(() => formatDump({ ...NTAG, type: 'mifare-desfire' }, 'json'), 'UNSUPPORTED', /no blocks/);
    refuses(() => formatDump({ ...SLI, uid: undefined }, 'nfc'), 'UNSUPPORTED', /needs a UID/);
  });

  it('marks unknown bytes, or lists them', () => {
    const image = withUnknown(MINI, 58, 8);
    jsonOf(image).blocks[3].should.equal('FFFFFFFFFFFFFF078069????????????');
    linesOf(image, 'mct')[4].should.equal('FFFFFFFFFFFFFF078069------------');
    linesOf(image, 'nfc').should.containEql('Block 3: FF FF FF FF FF FF FF 07 80 69 ?? ?? ?? ?? ?? ??');
    const listed = [
      { block: 3, offset: 10, length: 6 },
      { block: 4, offset: 0, length: 2 },
    ];
    for (const format of DUMP_FORMATS) {
      const { content, unknown } = formatDump(image, format);
      const marks = !['bin', 'eml'].includes(format);
      unknown.should.eql(marks ? [] : listed);
      unknownCount(parseDump(content)).should.equal(marks ? 8 : 0);
    }
  });

  it('marks the last pages of a Flipper file as not read, and lists earlier ones', () => {
    const { content, unknown } = formatDump(withUnknown(withUnknown(NTAG, 172, 8), 20, 4), 'nfc');
    content.should.containEql('Pages total: 45\nPages read: 43\n');
    unknown.should.eql([{ block: 5, offset: 0, length: 4 }]);
    unknownCount(parseDump(content)).should.equal(8);
  });

  it('uses the names and byte orders of Proxmark', () => {
    jsonOf(CLASSIC).should.have.properties({
      StrongLink: { Version: 1, Type: 'mifare-classic-1k' },
      FileType: 'mfc v2',
      Card: { UID: '01020304', ATQA: '0400', SAK: '08' },
    });
    jsonOf(NTAG).Card.should.eql({ UID: '04010203040506', Version: '0004040201000F03' });
    const locks = `0001${'00'.repeat(26)}`;
    jsonOf(SLI).Card.should.eql({
      uid: '78563412000104E0',
      dsfid: '09',
      afi: '07',
      bytesperpage: '04',
      pagescount: '1C',
      locks,
    });
    const eml = linesOf(NTAG, 'eml');
    [...eml.slice(0, 3), eml[14]].should.eql(['00040402', '01000F03', '0000002C', '0401028F']);
  });

  it('holds ISO 15693 tags of other shapes in json and nfc', () => {
    const large = {
      ...SLI,
      data: Buffer.alloc(2048, 1),
      known: Array(2048).fill(true),
      blockSize: 8,
      locked: Array(256).fill(false),
    };
    jsonOf(large).should.match({ FileType: '15693 v5', Card: { pagescount: '0001' } });
    for (const format of ['json', 'nfc']) parseDump(fileOf(large, format)).should.eql(large);
  });
});

describe('reading dumps', () => {
  for (const [name, vary] of Object.entries(TEXT_VARIANTS)) {
    it(`takes ${name}`, () => {
      for (const format of ['json', 'eml', 'mct', 'nfc']) {
        parseDump(vary(fileOf(MINI, format))).should.have.properties({ type: MINI.type, data: MINI.data });
      }
    });
  }

  it('takes comments and a code fence round any text format', () => {
    for (const format of ['json', 'eml', 'mct', 'nfc']) {
      const file = Buffer.from(`# Tür 1\n// old\n\`\`\`\n${fileOf(MINI, format)}\`\`\``, 'latin1');
      parseDump(file).data.should.eql(MINI.data);
    }
  });

  it('takes raw memory in every form of bytes', () => {
    const { data } = MINI;
    for (const input of [[...data], data.toJSON(), JSON.stringify(data), new Uint8Array(data), hexOf(data)]) {
      parseDump(input).should.eql(MINI);
    }
  });

  it('tells raw tags of one size apart by their content', () => {
    const raw = (head, size) => parseDump(Buffer.concat([hex(head)], size));
    raw('', 320).technology.should.equal('iso15693');
    raw('E1400700', 64).technology.should.equal('iso15693');
    raw('E1407F00', 1024).technology.should.equal('iso15693');
    raw(hexOf(Buffer.from('{"id": 7}')), 112).technology.should.equal('iso15693');
    parseDump(Buffer.alloc(112, 0xff)).technology.should.equal('iso15693');
    raw(TYPE2_HEAD, 176).should.match(
      (image) => image.type === 'mifare-ultralight-c' && unknownCount(image) === 16,
    );
    raw('04112233445566 08 4400', 1024).uid.should.equal('04112233445566');
  });

  it('skips both of the headers that Proxmark puts before pages', () => {
    parseDump(Buffer.concat([Buffer.concat([hex('0004040201000F03 000000 2C')], 56), NTAG.data])).should.eql(
      NTAG,
    );
    const ultralight = IMAGES['mifare-ultralight'];
    parseDump(Buffer.concat([Buffer.alloc(48), ultralight.data])).should.eql(ultralight);
  });

  it('takes absent and unreadable sectors of an mct file as unknown', () => {
    const lines = linesOf(CLASSIC, 'mct');
    const image = parseDump([...lines.slice(0, 5), '+Sector: 9', '*No keys found'].join('\n'));
    [image.type, unknownCount(image)].should.eql(['mifare-classic-1k', 960]);
    lines[1] = '0102030404080400'.padEnd(32, '0');
    parseDump(lines.slice(0, 5).join('\n')).type.should.equal('mifare-classic-1k');
  });

  it('applies the key maps of an old Flipper file', () => {
    const maps = 'Data format version: 1\nKey A map: 000000000000000F\nKey B map: 0000000000000007';
    const { known } = parseDump(fileOf(MINI, 'nfc').replace('Data format version: 2', maps));
    range(0, 320)
      .filter((at) => !known[at])
      .should.eql(range(250, 70));
  });

  it('drops the first security byte of a version 3 Flipper file', () => {
    const file = fileOf(SLI, 'nfc')
      .replace('Version: 4', 'Version: 3')
      .replace('-3', '')
      .replace('Status: ', 'Status: 03 ');
    parseDump(file).should.eql(SLI);
  });

  it('takes the older and larger Proxmark layouts', () => {
    parseDump({ FileType: '15693', raw: '0102030405060708' }).should.match({
      blockSize: 4,
      data: hex('0102030405060708'),
    });
    parseDump({ FileType: '15693 v3', blocks: { 0: '0102030405060708' } }).blockSize.should.equal(8);
    const blocks = (count, size) => Array(count).fill('11'.repeat(size));
    parseDump({ FileType: 'mfc v3', blocks: blocks(72, 16) }).data.should.have.length(1024);
    parseDump({ FileType: '14b v2', blocks: blocks(129, 4) }).data.should.have.length(512);
    parseDump({ FileType: 'mfu', blocks: blocks(135, 4) }).type.should.equal('ntag215');
  });

  const edited = (image, format, from, to) => fileOf(image, format).replace(from, to);
  const BROKEN: [string, unknown, RegExp][] = [
    ['nothing', undefined, /content of a file, not nothing/],
    ['an empty file', Buffer.alloc(0), /is empty/],
    ['prose', Buffer.from('\nhello world'.padEnd(112, '!')), /Line 2 .* none of the formats/],
    ['a file over 1 MB', Buffer.alloc(2 ** 20 + 1), /1 MB/],
    ['a text over 1 MB', ' '.repeat(2 ** 20 + 1), /1 MB/],
    ['a binary file read as text', CLASSIC.data.toString(), /single Buffer/],
    ['raw memory of an odd size', CLASSIC.data.subarray(1), /1023 bytes/],
    ['a Classic cut to the size of another tag', CLASSIC.data.subarray(0, 256), /cut short/],
    ['a key list', 'FFFFFFFFFFFF\nA0A1A2A3A4A5', /but a key list/],
    ['a short first eml line', fileOf(MINI, 'eml').slice(2), /Line 1 .* 30 hex digits where 32/],
    ['a bad eml digit', edited(MINI, 'eml', 'FF078069', 'FF078O69'), /Line 4 .* not hex/],
    ['a stray control code', Buffer.from(edited(MINI, 'mct', '8069', '80\x0069')), /Line 5 .* not hex/],
    ['half a byte', edited(MINI, 'mct', 'FF078069', 'FF07806-'), /Line 5 .* half a byte/],
    ['a missing mct line', edited(MINI, 'mct', /F{14}.*\n/, ''), /Line 1 .* 3 blocks where 4/],
    ['a repeated sector', edited(MINI, 'mct', 'Sector: 1', 'Sector: 0'), /Line 6 .* second time/],
    ['sector 40', edited(MINI, 'mct', 'Sector: 1', 'Sector: 40'), /Line 6 .* above 39/],
    ['a title above the sectors', `Door\n${fileOf(MINI, 'mct')}`, /Line 1 .* before the first/],
    ['another Flipper file', 'Filetype: IR signals file', /Line 1 .* another kind of file/],
    ['Flipper version 5', edited(MINI, 'nfc', 'Version: 4', 'Version: 5'), /Line 2 .* from 2 to 4/],
    ['a DESFire', edited(MINI, 'nfc', 'Mifare Classic', 'Mifare DESFire'), /Flipper's file of a smart card/],
    ['only a UID', edited(MINI, 'nfc', 'Mifare Classic', 'ISO14443-3A'), /UID and no memory/],
    ['a chip that is not known', edited(MINI, 'nfc', 'Mifare Classic', 'Topaz'), /Line 3 .* kind of tag/],
    ['a line without a name', edited(MINI, 'nfc', 'SAK:', 'SAK'), /Line 6 .* "Name: value"/],
    ['a repeated block', edited(MINI, 'nfc', 'Block 1:', 'Block 0:'), /Line 10 .* on line 9/],
    ['a missing block', edited(MINI, 'nfc', /Block 19.*/, ''), /no "Block 19" line/],
    ['too many blocks', edited(CLASSIC, 'nfc', '1K', 'MINI'), /Line 29 .* past the end/],
    ['a short UID', edited(MINI, 'nfc', 'UID: 01', 'UID:'), /Line 4 .* 3 bytes/],
    ['an unknown UID', edited(MINI, 'nfc', 'UID: 01', 'UID: ??'), /Line 4 .* not hex/],
    ['the pages of another chip', edited(NTAG, 'nfc', 'NTAG213', 'NTAG215'), /135 pages/],
    ['a block size of 0', edited(SLI, 'nfc', 'Size: 04', 'Size: 00'), /block size/],
    ['broken JSON', edited(MINI, 'json', '"Version": 1,', '"Version": 1'), /Line 5 .* not valid JSON/],
    ['JSON that quotes a key', '{"a": FFFFFFFFFFFF}', /not valid JSON/],
    ['other JSON', { payload: 1 }, /"FileType"/],
    ['no blocks', { FileType: 'mfu' }, /no "blocks"/],
    ['a huge block number', { FileType: 'mfu', blocks: { 99999999: '00000000' } }, /not a number from 0/],
    ['block 300', { FileType: 'mfcard', blocks: { 300: '00'.repeat(16) } }, /more than 256/],
    ['too many pages', { FileType: 'mfu', blocks: Array(300).fill('00000000') }, /300 pages/],
    ['an ST tag cut short', { FileType: '14b v2', blocks: Array(20).fill('00000000') }, /fits no ST tag/],
    ['a chip of another type', edited(IMAGES.MF0UL21, 'json', 'MF0UL21', 'ntag213'), /StrongLink.Chip/],
    ['a short block', edited(MINI, 'json', 'FF078069', ''), /Block 3 .* 24 hex digits/],
    ['more blocks than the type has', edited(CLASSIC, 'json', '-1k', '-mini'), /Block 63 .* past the end/],
    ['a later version', edited(MINI, 'json', '"Version": 1', '"Version": 2'), /version 2.* Update/],
  ];
  for (const [name, input, cause] of BROKEN) {
    it(`names the cause for ${name}, and no key`, () => {
      refuses(() => parseDump(input), 'BAD_INPUT', cause).message.should.not.match(/FF ?FF/i);
    });
  }

  it('gives BAD_INPUT or a whole image for any damaged file', () => {
    const ids = ['mifare-classic-mini', 'MF0UL21', 'icode-sli', 'sr176', 'srt512'];
    const files = ids.flatMap((id) => formatsOf(id).map((format) => Buffer.from(fileOf(IMAGES[id], format))));
    const insert = fc.oneof(
      fc.constantFrom('', '0', '9', '??', '\n', ':', '"', '#'),
      fc.string({ maxLength: 3 }),
    );
    const damaged = fc
      .tuple(fc.constantFrom(...files), fc.oneof(fc.nat(300), fc.nat(2000)), fc.nat(40), insert)
      .map(([file, at, cut, text]) =>
        Buffer.concat([file.subarray(0, at), Buffer.from(text), file.subarray(at + cut)]),
      );
    const json = fc.record({
      FileType: fc.constantFrom('mfcard', 'mfu', '15693', '15693 v4', 'sr176', '14b v2'),
      StrongLink: fc.option(
        fc.record({
          Version: fc.constant(1),
          Type: fc.constantFrom('unknown', 'sri512', 'ntag213', 'mifare-desfire'),
          Chip: fc.constantFrom(undefined, 'srt512', 7),
          Unknown: fc.oneof(fc.jsonValue(), fc.constant([{ block: 0, offset: 2, length: 9 }])),
        }),
        { nil: undefined },
      ),
      blocks: fc.oneof(fc.jsonValue(), fc.constant(['00112233'])),
      Card: fc.dictionary(
        fc.constantFrom('uid', 'bytesperpage', 'pagescount', 'locks'),
        fc.constantFrom('00', '04', 'FFFF', 4, null),
      ),
    });
    const heads = [
      '',
      TYPE2_HEAD,
      'E140',
      '05040302010802D0',
      '0004040201000F03 000000 2C',
      '01020304050604E0 00000000',
    ];
    const sizes = [
      8, 20, 32, 56, 60, 64, 68, 112, 192, 236, 320, 532, 572, 1024, 1152, 2139, 2235, 2236, 2332,
    ];
    const raw = fc
      .tuple(
        fc.constantFrom(...heads),
        fc.uint8Array({ minLength: 1 }),
        fc.oneof(fc.constantFrom(...sizes), fc.nat(1200)),
      )
      .map(([head, fill, size]) => Buffer.concat([hex(head), Buffer.alloc(size, fill)], size));
    fc.assert(
      fc.property(
        fc.oneof({ arbitrary: damaged, weight: 3 }, { arbitrary: raw, weight: 3 }, json, fc.anything()),
        (input) => {
          const image = resultUnless('BAD_INPUT', () => parseDump(input));
          if (!image) return;
          image.known.should.have.length(image.data.length);
          (image.data.length % image.blockSize).should.equal(0);
          parseDump(fileOf(image, 'json')).data.equals(image.data).should.be.true();
        },
      ),
      { ...SEEDED, numRuns: 1600 },
    );
  });
});
