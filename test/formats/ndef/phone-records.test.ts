import fc from 'fast-check';
import { decodeMessage, encodeMessage } from '../../../src/formats/ndef/message';
import { parseRecords } from '../../../src/formats/ndef/records';
import { hex, hexOf, refuses, resultUnless, SEEDED } from '../support';

const parse = (value) => parseRecords(value, 'records');
const ascii = (text, encoding = 'utf8') => hexOf(Buffer.from(text, encoding));
const read = (mediaType, data) => decodeMessage(encodeMessage([{ recordType: 'mime', mediaType, data }]))[0];
const WSC = 'application/vnd.wfa.wsc';

describe('a Wi-Fi record', () => {
  const wifi = (more) => ({ recordType: 'wifi', ssid: 'Cafe', password: 'open sesame', ...more });

  it('is a credential, and reads as the MIME record that it is, with its fields beside it', () => {
    const data = hexOf(
      hex(`100E 0032 1026 0001 01 1045 0004 ${ascii('Cafe')} 1003 0002 0020 100F 0002 0008
           1027 000B ${ascii('open sesame')} 1020 0006 FFFFFFFFFFFF`),
    );
    const fields = { ssid: 'Cafe', password: 'open sesame', security: 'wpa2' };
    const record = { recordType: 'mime', mediaType: WSC, data, wifi: fields };
    hexOf(encodeMessage(parse(wifi({})))).should.equal(`D21736${ascii(WSC)}${data}`);
    [parse(wifi({})), [read(WSC, data)], parse(record)].should.matchEach((each) => each.should.eql([record]));
  });

  it('has no key when it is open', () => {
    parse({ recordType: 'wifi', ssid: 'x' })[0].data.should.equal(
      hexOf(hex('100E 0020 1026 0001 01 1045 0001 78 1003 0002 0001 100F 0002 0001 1020 0006 FFFFFFFFFFFF')),
    );
  });

  it('takes the security as routers spell it, and a password of digits', () => {
    const spellings = {
      'WPA2-PSK': 'wpa2',
      'WPA/WPA2 Personal': 'wpa-wpa2',
      'WPA2/WPA3': 'wpa2',
      WPA: 'wpa',
    };
    for (const [security, meant] of Object.entries(spellings))
      parse(wifi({ security, password: 12345678 }))[0].wifi.should.match({
        security: meant,
        password: '12345678',
      });
    parse(wifi({ security: 'None', password: '' }))[0].wifi.should.eql({ ssid: 'Cafe', security: 'open' });
  });

  it('is refused without repeating the password', () => {
    for (const [more, cause] of [
      [{ ssid: '' }, /needs an ssid/],
      [{ ssid: 'ä'.repeat(17) }, /ssid is too long: the limit is 32/],
      [{ password: 'sesame' }, /8 to 63/],
      [{ password: 'sesame'.padEnd(64, 'z') }, /64 hex digits/],
      [{ password: undefined, security: 'wpa2' }, /8 to 63/],
      [{ security: 'open' }, /no password/],
      [{ security: 'wpa3' }, /no code for WPA3/],
      [{ security: 'wep' }, /must be one of wpa2/],
    ])
      refuses(() => parse(wifi(more)), 'BAD_INPUT', cause).message.should.not.match(/sesame/);
  });

  it('is read past other fields, and left as hex when it is cut short', () => {
    const wep = '104A 0001 10 100E 0011 1003 0002 0001 100F 0002 0002 1045 0001 78';
    read(WSC, hexOf(hex(wep))).wifi.should.eql({ ssid: 'x', security: 'other' });
    read(WSC, hexOf(hex(wep).subarray(0, -1))).should.not.have.property('wifi');
  });
});

describe('a contact record', () => {
  const card = (...lines) => ['BEGIN:VCARD', ...lines, 'END:VCARD', ''].join('\r\n');

  it('is a vCard 3.0 in which no text can start a line of its own', () => {
    const contact = {
      name: 'Front Desk',
      phone: ['+1 555 0100', '0101'],
      email: 'a@example.com',
      url: 'https://example.com/a,b',
      address: 'Hall 1, Tür 2',
      note: 'a;b\\\nTEL:9',
    };
    const data = ascii(
      card(
        ...['VERSION:3.0', 'N:Desk;Front;;;', 'FN:Front Desk', 'TEL:+1 555 0100', 'TEL:0101'],
        ...['EMAIL:a@example.com', 'URL:https://example.com/a,b', 'ADR:;;Hall 1\\, Tür 2;;;;'],
        'NOTE:a\\;b\\\\\\nTEL:9',
      ),
    );
    parse({ recordType: 'contact', ...contact }).should.eql([
      { recordType: 'mime', mediaType: 'text/vcard', data, contact },
    ]);
  });

  it('takes a company alone, and refuses a field that would be lost', () => {
    parse({ recordType: 'contact', Company: 'Example', tel: 100, email: '' })[0].contact.should.eql({
      name: 'Example',
      phone: '100',
      organization: 'Example',
    });
    refuses(() => parse({ recordType: 'contact', phone: '1' }), 'BAD_INPUT', /needs a name/);
    refuses(() => parse({ recordType: 'contact', name: 'x', fax: '1' }), 'BAD_INPUT', /has a field "fax"/);
    refuses(() => parse({ recordType: 'contact', name: 'x'.repeat(40000) }), 'BAD_INPUT', /65536/);
  });

  it('is read in the spellings of versions 2.1 and 4.0', () => {
    const old = card(
      'VERSION:2.1',
      'N;ENCODING=QUOTED-PRINTABLE:T=C3=\r\n=BCr;Hintere',
      'TEL;CELL:1',
      'NOTE:ä',
    );
    read('text/x-vCard', ascii(old, 'latin1')).contact.should.eql({
      name: 'Hintere Tür',
      phone: '1',
      note: 'ä',
    });
    const recent = card('fn:Front\r\n  Desk', 'item1.TEL;VALUE=uri;X="a:b":tel:+1', 'ADR:;;Hall 1;Town;;;');
    read('text/vcard; charset=utf-8', ascii(recent + card('FN:Second'))).contact.should.eql({
      name: 'Front Desk',
      phone: '+1',
      address: 'Hall 1, Town',
    });
    read('text/vcard', ascii('hello')).should.not.have.property('contact');
  });
});

describe('an Android app record', () => {
  it('is the external type with the package name, which may be given as its link in the store', () => {
    const bytes = hex(`D4 0F 0F ${ascii('android.com:pkgcom.example.app')}`);
    for (const data of ['com.example.app', ' https://example.com/details?id=com.example.app&hl=en'])
      encodeMessage(parse({ recordType: 'android-app', data })).should.eql(bytes);
    decodeMessage(bytes).should.eql([
      { recordType: 'android.com:pkg', data: ascii('com.example.app'), app: 'com.example.app' },
    ]);
    refuses(() => parse({ recordType: 'android-app', data: 'My App' }), 'BAD_INPUT', /package name/);
  });
});

describe('Wi-Fi, contact and app records', () => {
  it('keep their bytes, whatever those are', () => {
    const pieces = [
      '100E0008',
      '10450001',
      '1003',
      ...['BEGIN:VCARD\n', 'N:', 'TEL;QUOTED-PRINTABLE:', '=', '\\', '\n ', '"'].map((text) => ascii(text)),
    ];
    const piece = fc.oneof(
      fc.constantFrom(...pieces),
      fc.uint8Array({ maxLength: 4 }).map((bytes) => hexOf(Buffer.from(bytes))),
    );
    fc.assert(
      fc.property(
        fc.constantFrom(WSC, 'text/vcard'),
        fc.array(piece),
        (type, parts) => read(type, parts.join('')).data === parts.join(''),
      ),
      SEEDED,
    );
  });

  it('give BAD_INPUT, or read back as they were written, for any fields', () => {
    const value = fc.oneof(fc.string({ unit: 'grapheme' }), fc.jsonValue({ maxDepth: 1 }));
    const given = (recordType, ...names) =>
      fc.record(
        { recordType: fc.constant(recordType), ...Object.fromEntries(names.map((name) => [name, value])) },
        { requiredKeys: ['recordType'] },
      );
    const any = fc.oneof(
      given('wifi', 'ssid', 'password', 'security'),
      given('contact', 'name', 'url', 'note'),
      given('android-app', 'data'),
    );
    fc.assert(
      fc.property(any, (record) => {
        const records = resultUnless('BAD_INPUT', () => parse(record)) ?? [];
        decodeMessage(encodeMessage(records)).should.eql(records);
      }),
      SEEDED,
    );
  });
});
