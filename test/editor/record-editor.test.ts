import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { draftsOf, recordsOf } from '../../nodes/ndef/record-editor/drafts';
import { describeInBrowser, openEditor } from '../support/browser';
import { dialogsOf, withoutAnimations } from '../support/dialogs';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/rig';

const PASSWORD = 'open sesame';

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

describeInBrowser('the record editor', () => {
  let red, page, errors, dialog;
  const node = (id, type, wires, more) => ({ id, type, z: 'tab', x: 200, y: 200, wires: [wires], ...more });
  const inputs = (number) => dialog.tray().getByRole('group', { name: `Record ${number}` });
  const kindOf = (number) => dialog.field(`Kind of record ${number}`);

  async function deployAndWrite() {
    const from = red.log().length;
    await page.locator('#red-ui-header-button-deploy').click();
    await until(() => /Started/.test(red.log().slice(from)));
    await red.inject('go');
    return JSON.parse(await until(() => /read back (.*) end/.exec(red.log().slice(from))?.[1]));
  }

  before(async () => {
    const report = { complete: '"read back " & $string(payload.records) & " end"', targetType: 'jsonata' };
    red = await startNodeRed({
      flows: [
        { id: 'tab', type: 'tab', label: 'Flow' },
        { id: 'sim', type: 'stronglink-reader', port: 'simulator', settleTime: 0 },
        node('go', 'inject', ['place'], { props: [], repeat: '' }),
        node('place', 'stronglink-simulator', ['write'], {
          reader: 'sim',
          tagType: 'ntag215',
          uid: '04A1B2C3D4E5F6',
        }),
        node('write', 'stronglink-ndef', ['read'], {
          reader: 'sim',
          operation: 'write',
          recordsType: 'json',
        }),
        node('read', 'stronglink-ndef', ['log'], { reader: 'sim', operation: 'read' }),
        node('log', 'debug', [], { console: true, active: true, ...report }),
      ],
      settings: { editorTheme: { codeEditor: { lib: 'ace' } } },
    });
    ({ page, errors } = await openEditor(red.url));
    await withoutAnimations(page);
    dialog = dialogsOf(page);
  });
  after(() => red?.stop());
  afterEach(() => errors.splice(0).should.eql([]));

  it('writes a link and a network with no JSON typed, and keeps the password out of the flow', async () => {
    await dialog.open('write');
    await inputs(1).getByLabel('Address').fill('example.com');
    await dialog.sees(/^16 bytes\./);
    await dialog.press('Add a record');
    await kindOf(2).selectOption('wifi');
    await inputs(2).getByLabel('Network').fill('Cafe');
    await inputs(2).getByLabel('Password', { exact: true }).fill('short');
    await dialog.sees('8 to 63 characters');
    await inputs(2).getByLabel('Password', { exact: true }).fill(PASSWORD);
    await dialog.sees(/^96 bytes\./);
    await dialog.press('Move up');
    await dialog.done();
    (await deployAndWrite()).should.match([
      { wifi: { ssid: 'Cafe', password: PASSWORD, security: 'wpa2' } },
      { data: 'https://example.com' },
    ]);
    readFileSync(join(red.userDir, 'flows.json'), 'utf8')
      .should.match(/Cafe/)
      .and.not.match(/sesame/);
  });

  it('keeps the saved password through an edit, and drops it with the network', async () => {
    await dialog.open('write');
    await dialog.sees('bytes or more, with the saved password');
    await inputs(1).getByLabel('Network').fill('Bar');
    await dialog.done();
    (await deployAndWrite())[0].wifi.should.match({ ssid: 'Bar', password: PASSWORD });

    await dialog.open('write');
    await kindOf(1).selectOption('contact');
    await inputs(1).getByLabel('Full name').fill('<b>Desk</b>');
    await inputs(2).getByRole('button', { name: 'Remove' }).click();
    await dialog.done();
    (await deployAndWrite()).map(({ contact }) => contact).should.eql([{ name: '<b>Desk</b>' }]);
    readFileSync(join(red.userDir, 'flows_cred.json'), 'utf8').should.not.match(/sesame/);
  });
});
