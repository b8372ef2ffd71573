import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keyFileText, parseKeyList, readKeyList } from '../../src/formats/key-list';
import { describeWithSamples } from '../support/samples';
import { hex, hexOf, refuses, resultUnless, SEEDED, TEXT_VARIANTS } from './support';

const keysOf = (input) => parseKeyList(input).map(hexOf);
const LIST = '# Doors 上\nFFFFFFFFFFFF\nA0A1A2A3A4A5 # MAD\n\nD3F7D3F7D3F7\n';
const KEYS = ['FFFFFFFFFFFF', 'A0A1A2A3A4A5', 'D3F7D3F7D3F7'];

describe('key lists', () => {
  for (const [name, vary] of Object.entries(TEXT_VARIANTS)) {
    // Read as UTF-8, this character of the comment holds a line feed.
    const list = name.includes('read as UTF-8') ? LIST.replace('上', '') : LIST;
    it(`load from ${name}`, () => keysOf(vary(list)).should.eql(KEYS));
  }

  it('take the usual separators, and what a spreadsheet adds', () => {
    const lines = ['a0 a1 a2 a3 a4 a5', 'A0:A1:A2:A3:A4:A5', 'A0-A1-A2-A3-A4-A5', '0xA0A1A2A3A4A5 // MAD'];
    lines.push('0xA0, 0xA1, 0xA2, 0xA3, 0xA4, 0xA5', '"A0A1A2A3A4A5";;\n;;', "'A0A1A2A3A4A5,");
    for (const line of lines) keysOf(line).should.eql(['A0A1A2A3A4A5']);
  });

  it('take the comments of Proxmark, MCT and Flipper lists, and a plain label', () => {
    const endings = [
      ',--front door',
      ',-- 2nd floor',
      ',',
      ' // till',
      '//till',
      '#till',
      '\t# a, b',
      '--door',
    ];
    endings.push(' -- door', ', front door', ';Tür 1', ' cafe', ',1001', '\t上', ',"door, left"', ' (hotel)');
    for (const ending of endings)
      keysOf(`-- ours\n112233445566${ending}`).should.eql(['112233445566'], ending);
    keysOf('11 22 33 44 55 66,door\nC0FFEE42 music box').should.eql(['112233445566', 'C0FFEE42']);
    keysOf('```\nfront;112233445566;2nd floor\n"till","A0A1A2A3A4A5"\n```').should.eql([
      '112233445566',
      KEYS[1],
    ]);
    keysOf('11223344 5566\n11223344,55667788').should.eql(['112233445566', '1122334455667788']);
  });

  it("take a Flipper's key cache, and not its maps", () => {
    const heading =
      'Filetype: Flipper NFC keys\nVersion: 1\nMifare Classic type: 1K\nKey A map: 0000000000000003';
    const keys = 'Key A sector 0: A0 A1 A2 A3 A4 A5\nKey B sector 10: D3 F7 D3 F7 D3 F7';
    keysOf(`${heading}\nKey B map: 0000000000000400\n${keys}`).should.eql(KEYS.slice(1));
  });

  it("take Proxmark's binary key file of every size, and no other binary file", () => {
    for (const size of [60, 192, 216, 384, 480]) {
      const file = Buffer.alloc(size, 0xff);
      hex(KEYS[1]).copy(file, 6);
      hex(KEYS[2]).copy(file, size - 6);
      keyFileText(file).should.equal(`${KEYS.join('\n')}\n`);
      keysOf(file).should.eql(KEYS);
      keysOf(Buffer.from(KEYS[1].padEnd(size))).should.eql([KEYS[1]]);
    }
    refuses(() => readKeyList(Buffer.alloc(1024, 0xff)), 'BAD_INPUT', /binary.*1024 bytes/);
  });

  it('keep their keys beside lines that are wrong, and take no part of such a line for a key', () => {
    const wrong = [
      'A0 A1 A2 A3 AG A5',
      'A0A1A2A3 A4A',
      'A0A1A2A3 A4G5',
      'A0A1A2A3----',
      'A0A1A2A3A4A5A',
      'door',
    ];
    const { keys, badLines } = readKeyList([KEYS[0], ...wrong, '', KEYS[2]].join('\n'));
    [keys.map(hexOf), badLines].should.eql([
      [KEYS[0], KEYS[2]],
      [2, 3, 4, 5, 6, 7],
    ]);
  });

  it('keep the order, drop duplicates and take all four lengths', () => {
    const keys = ['0102030405060708', '01020304', '49454D4B41455242214E4143554F5946', 'AABBCCDDEEFF'];
    keysOf([...keys, 'aabbccddeeff', '01020304'].join('\n')).should.eql(keys);
  });

  it('may be empty', () => keysOf('# none yet\n').should.eql([]));

  it('report a bad line by its number, without its content', () => {
    for (const line of ['C0FFEE12345', 'C0FFEE1234', 'C0FFEE12345G', 'C0FFEE123456;A0A1A2A3A4A5']) {
      const error = refuses(() => parseKeyList(`# keys\r\n\r\n${line}`), 'BAD_INPUT', /^Line 3 /);
      error.cause.should.eql({ line: 3 });
      error.message.should.not.match(/C0FFEE/);
    }
  });

  it("take Proxmark's binary file also where its first key looks like the start of UTF-16", () => {
    for (const key of ['FFFEA2A3A4A5', 'A000A200A4A5'])
      keysOf(Buffer.alloc(192, 0xff).fill(hex(key), 0, 6)).should.eql([key, 'FFFFFFFFFFFF']);
  });

  it('are limited to 1 MB', () => {
    keysOf(' '.repeat(2 ** 20 - 12) + KEYS[0]).should.eql([KEYS[0]]);
    refuses(() => parseKeyList(Buffer.alloc(2 ** 20 + 1, '\n')), 'BAD_INPUT', /1 MB/);
  });

  it('give keys or BAD_INPUT for any input', () => {
    const text = fc.string({
      unit: fc.constantFrom('A0', 'ffff', '0x', '1', ' ', '#', '\n', '\r', ':', '\0', ',', '--', 'x'),
    });
    const input = fc.oneof(text, fc.uint8Array({ maxLength: 200, size: 'max' }).map(Buffer.from));
    fc.assert(
      fc.property(input, (list) => {
        const keys = resultUnless('BAD_INPUT', () => readKeyList(list).keys) ?? [];
        return keys.every((key) => [4, 6, 8, 16].includes(key.length));
      }),
      SEEDED,
    );
  });
});

describeWithSamples('the key list of MIFARE Classic Tool', (dir) => {
  it('loads', () => keysOf(readFileSync(join(dir, 'dumps', 'mct-std.keys'))).should.eql(KEYS));
});
