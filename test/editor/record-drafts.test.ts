import { draftsOf, recordsOf } from '../../nodes/ndef/record-editor/drafts';

describe("the record editor's drafts", () => {
  it('make a link of what people type as one', () => {
    const links = {
      'example.com': 'https://example.com',
      'example.com:8123/a b': 'https://example.com:8123/a%20b',
      ' a@example.com ': 'mailto:a@example.com',
      'tel:+1 555 0100': 'tel:+15550100',
      'myapp:open door': 'myapp:open%20door',
    };
    for (const [data, meant] of Object.entries(links))
      recordsOf([{ kind: 'url', texts: { data } }]).should.eql([{ recordType: 'url', data: meant }]);
  });

  it('are not made of records that would lose something', () => {
    const wifi = { recordType: 'wifi', ssid: 'x', security: 'open' };
    for (const records of [
      { recordType: 'url', data: 'a:b', id: 'x' },
      { recordType: 'contact', phone: ['1'] },
      [wifi, wifi],
      [],
    ])
      [draftsOf(records)].should.eql([undefined]);
  });
});
