import fc from 'fast-check';
import { decodeMessage, encodeMessage } from '../../../src/formats/ndef/message';
import { parseRecords } from '../../../src/formats/ndef/records';
import { hex, resultUnless, SEEDED } from '../support';

const parse = (value) => parseRecords(value, 'records')[0];

describe('a bare string', () => {
  const AS_TYPED = [
    'spotify:track:4uLU6hMC',
    'smsto:5550100:hi',
    'facetime:a@example.com',
    'FaceTime-Audio:+15550100',
    'bitcoin:bc1qexample?amount=1',
    'magnet:?xt=urn:btih:abc',
    'xmpp:a@example.com',
    'sip:a@example.com',
    'urn:isbn:1',
    'skype:someone?call',
    'did:web:example.com',
    'tag:example.com,2027:door',
    'intent:#Intent;package=com.example.app;end',
    'tel:+1-555-0100',
    'https://example.com/Tür',
  ].map((link) => [link, link]);
  const WITH_SPACES = [
    ['tel:+1 555 0100', 'tel:+15550100'],
    ['tel:(030)\u00A0555 0100;ext=2', 'tel:(030)5550100;ext=2'],
    ['facetime:+1 555 0100', 'facetime:+15550100'],
    ['smsto:555 0100:hi there', 'smsto:5550100:hi%20there'],
    ['sms:+1 555 0100?body=on my way', 'sms:+15550100?body=on%20my%20way'],
    ['mailto:a@example.com?subject=Lost key', 'mailto:a@example.com?subject=Lost%20key'],
    ['mailto:a@example.com, b@example.com?body=a, b%21', 'mailto:a@example.com,b@example.com?body=a,%20b%21'],
    ['geo:47.1, -8.2?q=Main Street', 'geo:47.1,-8.2?q=Main%20Street'],
    ['maps:q=Main Street', 'maps:q=Main%20Street'],
    ['spotify:search:blue train', 'spotify:search:blue%20train'],
    ['data:text/plain,a b', 'data:text/plain,a%20b'],
    ['https://example.com/?q=a b', 'https://example.com/?q=a%20b'],
    ['https://example.com/Fire plan.pdf', 'https://example.com/Fire%20plan.pdf'],
  ];
  for (const [typed, data] of [...AS_TYPED, ...WITH_SPACES])
    it(`is a link: ${typed}`, () => parse(typed).should.eql({ recordType: 'url', data }));

  it('stays a text where it only looks like one', () => {
    for (const data of [
      'Note: buy milk',
      'room:12',
      'tag:12',
      'data:42',
      'maps:3',
      'music:jazz',
      'constructor:x',
      '12:30',
      'C:\\music',
      'Tel: 555 0100',
      'tel:ask at the desk',
      'mailto:a@example.com if found',
      'spotify:my favourites',
      'https://example.com is ours',
      'https://example.com/ or example.org',
      'tel:1\ntel:2',
      'javascript:alert(1)',
    ])
      parse(data).should.eql({ recordType: 'text', data, lang: 'en' });
  });

  it('is not needed for a link that must stay exactly as it is', () => {
    parse({ recordType: 'url', data: 'tel:1 2' }).data.should.equal('tel:1 2');
  });

  it('gives BAD_INPUT, its text unchanged or a link without spaces, whatever follows a scheme', () => {
    const scheme = fc.constantFrom(
      'tel:',
      'smsto:',
      'mailto:',
      'https://',
      'geo:',
      'spotify:search:',
      'data:',
      '',
    );
    const unit = fc.constantFrom(...' \t\n\0\u00A0\u2028+1a.,;:/?&=#%é', '.pdf');
    fc.assert(
      fc.property(scheme, fc.string({ unit }), (start, rest) => {
        const record = resultUnless('BAD_INPUT', () => parse(start + rest));
        if (!record) return;
        decodeMessage(encodeMessage([record])).should.eql([record]);
        if (record.recordType === 'text') record.data.should.equal(start + rest);
        else record.data.should.not.match(/\s/);
      }),
      SEEDED,
    );
  });
});

describe('a URL padded with zeros', () => {
  it('is that URL, in a poster and as an absolute URL too', () => {
    const url = { recordType: 'url', data: 'https://a.bc' };
    decodeMessage(hex('D1 01 08 55 04 612E6263 000000')).should.eql([url]);
    decodeMessage(hex('D1 02 0A 5370 D1 01 06 55 04 612E6263 00'))[0].records.should.eql([url]);
    decodeMessage(hex('D3 05 00 613A62 0000')).should.eql([{ recordType: 'absolute-url', data: 'a:b' }]);
  });

  it('stays hex with a zero in its middle', () => {
    decodeMessage(hex('D1 01 04 55 04 61 00 62')).should.eql([{ recordType: ':U', data: '04610062' }]);
  });
});
