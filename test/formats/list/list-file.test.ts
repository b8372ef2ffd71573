import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { entryOf, parseFields } from '../../../src/formats/list/entry';
import { readList, writeList } from '../../../src/formats/list/list-file';
import { FIXTURE_ENTRIES } from '../../access/support';
import { failureOf } from '../../support/rig';

const entries = async (data) => [...(await readList(data)).usable.values()].map(({ entry }) => entry);
const column = async (data, field) => (await entries(data)).map((entry) => entry[field]);
const rejected = async (data) => (await readList(data)).rejected.map(({ row, reason }) => `${row} ${reason}`);

async function refused(data) {
  const { code, message } = await failureOf(readList(data));
  code.should.equal('BAD_INPUT');
  return message;
}

describe('reading a tag list', () => {
  const ZOE = {
    uid: '04512345',
    name: 'Zoë “Z”',
    enabled: true,
    groups: [],
    validUntil: '2027-01-31',
    data: {},
  };

  it('takes every separator, encoding and line break, under a title', async () => {
    const encodings = [
      (text) => text,
      (text) => Buffer.from(`\uFEFF${text}`),
      (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
      (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
      (text) => Buffer.from(text.replace('“', '\x93').replace('”', '\x94'), 'latin1').toJSON(),
    ];
    const rows = [
      'Members, 2027||',
      '',
      ' NAME |Card ID|Valid until',
      '||',
      'Zoë “Z”|04 51 23 45|31.01.2027',
      'x|y|',
    ];
    for (const separator of ',;\t')
      for (const lineBreak of ['\n', '\r\n', '\r'])
        for (const encode of encodings) {
          const file = encode(rows.join(lineBreak).replaceAll('|', separator));
          (await entries(file)).should.eql([ZOE]);
          (await rejected(file)).should.match([/^6 The UID is not hex/]);
        }
  });

  it('counts rows as a spreadsheet shows them', async () => {
    const many = Array.from({ length: 2100 }, (_, n) => `${(0xa0000000 + n).toString(16)};"a\nb"\n\n`).join(
      '',
    );
    (await rejected(`sep=;\n\nuid;name\n${many}bad;c\n`)).should.match([/^4203 /]);
  });

  it('makes out the columns of a file without a header', async () => {
    (await entries('Members\n04512345;Zoë “Z”;yes;;;2027-01-31;\n')).should.eql([ZOE]);
    (await column('Sun,AABBCCDD\nBob,AABBCCDE\n', 'name')).should.eql(['Sun', 'Bob']);
    (await column('AABBCCDD,Ann,no\nAABBCCDE,Bob,yes\n', 'enabled')).should.eql([false, true]);
    (await column('AABBCCDD\nAA:BB:CC:DE', 'uid')).should.eql(['AABBCCDD', 'AABBCCDE']);
    (await refused('AABBCCDD,Ann,2027-01-31\n')).should.match(/no header to say whether/);
  });

  it('reads an empty cell as no where yes is an x', async () => {
    (await column('uid,active\nAABBCC01,x\nAABBCC02,\n', 'enabled')).should.eql([true, false]);
    const words = 'uid,active\nAABBCC01,TRUE\nAABBCC02,\nAABBCC03,0\nAABBCC04,Nein\nAABBCC05,maybe';
    (await column(words, 'enabled')).should.eql([true, true, false, false]);
    for (const title of ['blocked', 'Card lost', 'Locked', 'deaktiviert'])
      (await column(`uid,${title}\nAABBCC01,x\nAABBCC02,\n`, 'enabled')).should.eql([false, true]);
    for (const title of ['Card status', 'Account active'])
      (await column(`uid,${title}\nAABBCC01,inactive\n`, 'enabled')).should.eql([false]);
  });

  it('lets the file settle 01/02/2027, or rejects it', async () => {
    const file = (...dates) => `uid,expires\n${dates.map((date, n) => `AABBCC0${n},${date}\n`).join('')}`;
    (await column(file('01/02/2027', '31/01/2027'), 'validUntil'))[0].should.equal('2027-02-01');
    (await column(file('01/02/2027', '1/31/2027'), 'validUntil'))[0].should.equal('2027-01-02');
    for (const others of [[], ['31.01.2027'], ['31/01/2027', '1/31/2027']])
      (await rejected(file('01/02/2027', ...others))).should.match([/^2 .*ambiguous/]);
  });

  it('rejects both rows of a UID with different rules, or with one that cannot be read', async () => {
    const file =
      'uid,enabled\nAABBCC01,yes\naa:bb:cc:01,no\nAABBCC02,yes\nAABBCC02,?\nAABBCC03,\nAABBCC03,yes';
    (await column(file, 'uid')).should.eql(['AABBCC03']);
    (await rejected(file)).should.match([
      /^2 .*twice.*row 3/,
      /^3 .*twice.*row 2/,
      /^4 .*twice/,
      /^5 enabled/,
    ]);
  });

  it('never takes a rule for data', async () => {
    (await rejected('uid;hours\nAABBCC01;Mon;Tue\n')).should.match([/more cells/]);
    (await refused('uid,valid untill\nAABBCC01,2020-01-01')).should.match(/"valid untill" looks like a rule/);
    (await refused('uid,expires,valid to\n')).should.match(/both give validUntil/);
    (await column([{ UID: 'AABBCC01', valid_until: '2020-01-01' }], 'validUntil')).should.eql(['2020-01-01']);
    (await rejected('["AABBCC01", {"uid": "AABBCC02", "validUntill": "2020-01-01"}]')).should.match([
      /^2 .*rule/,
    ]);
  });

  it('refuses what is no list, or too large', async () => {
    (await refused('uid,name\nAABBCC01,"Ann\nAABBCC02,Bob\n')).should.match(/^Row 2 has a quotation mark/);
    (await refused(Buffer.from('PK\x03\x04\x14\0\0\0'))).should.match(/save it as CSV/);
    (await refused('{"format":"stronglink-list","version":2,"entries":[]}')).should.match(/version 2/);
    (await refused(Buffer.alloc(20 * 1024 * 1024 + 1))).should.match(/20 MB/);
    (await refused(Array(100_001).fill('AABBCCDD'))).should.match(/100,000/);
    (await refused('AABBCCDD\n'.repeat(100_001))).should.match(/100,000/);
  });
});

describe('exporting a tag list', () => {
  it('keeps UIDs whole and formulas inert', async () => {
    const entry = entryOf('04512345678901', { name: '=1+1', data: { phone: '+49', name: 'x', volume: 5 } });
    (await writeList([entry], 'csv')).should.equal(
      '\uFEFFuid,name,enabled,groups,validFrom,validUntil,hours,phone,data.name,data\r\n' +
        `04:51:23:45:67:89:01,'=1+1,yes,,,,,'+49,x,"{""volume"":5}"\r\n`,
    );
  });

  it('gives a file that imports unchanged', async () => {
    const text = fc.string({ unit: fc.constantFrom(...`'=-@;,"\t\r\n {é😀ax\0`, '\uD800'), maxLength: 5 });
    const key = fc.oneof(
      text,
      fc.constantFrom('uid', 'id', 'data', 'data.x', 'status', 'expired', '__proto__'),
    );
    const data = fc.dictionary(key, fc.oneof(text, fc.integer(), fc.array(text)), { maxKeys: 4 });
    const validUntil = fc.constantFrom('', '2027-01-02', '2027-01-02 03:04', '2027-01-02T03:04Z');
    const given = fc.record({ name: text, groups: text, enabled: fc.boolean(), validUntil, data });
    const isSame = async (list) => {
      const before = list.map((fields, n) => entryOf(`0000E00${n}`, parseFields(fields)));
      for (const format of ['csv', 'json'])
        (await entries(Buffer.from(await writeList(before, format)))).should.eql(before);
    };
    await fc.assert(fc.asyncProperty(fc.array(given, { maxLength: 4 }), isSame), { seed: 1, numRuns: 300 });
  });

  it('imports again where it has grown past 20 MB, and is refused where it could not', async () => {
    const listOf = (count, data) => Array.from({ length: count }, (_, n) => entryOf(`${1e7 + n}`, { data }));
    const list = listOf(350, { notes: 'x'.repeat(60_000) });
    for (const format of ['csv', 'json']) {
      const file = Buffer.from(await writeList(list, format));
      file.length.should.be.above(20 * 1024 * 1024);
      (await readList(file)).usable.size.should.equal(350);
      (await refused(file.subarray(4))).should.match(/20 MB/);
    }
    const wordy = listOf(1050, { ['k'.repeat(60_000)]: 'x' });
    (await failureOf(writeList(wordy, 'json'))).message.should.match(/60 MB. Export it as CSV/);
  });

  for (const name of ['list-export-v1.json', 'list-export-v1.csv'])
    it(`of version 1 still imports: ${name}`, async () => {
      (await entries(readFileSync(join(__dirname, '../../fixtures', name)))).should.eql(FIXTURE_ENTRIES);
    });
});
