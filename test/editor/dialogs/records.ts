import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../../support/rig';
import { config, deploy, dialog, importNodes, inject, node, red } from './session';

const PASSWORD = 'open sesame';
const REPORT = { complete: '"read back " & $string(payload.records) & " end"', targetType: 'jsonata' };
const step = (id, type, next, more) => node(id, type, { reader: 'quick', wires: [[next]], ...more });
const FLOW = [
  config('quick', 'reader', { port: 'simulator', settleTime: 0 }),
  { id: 'go', type: 'inject', z: 'tab', x: 50, y: 50, props: [], repeat: '', wires: [['place']] },
  step('place', 'simulator', 'write', { tagType: 'ntag215', uid: '04A1B2C3D4E5F6' }),
  step('write', 'ndef', 'read', { operation: 'write', recordsType: 'json' }),
  step('read', 'ndef', 'log', { operation: 'read' }),
  { id: 'log', type: 'debug', z: 'tab', x: 50, y: 100, console: true, active: true, ...REPORT, wires: [] },
];

const inputs = (number) => dialog.tray().getByRole('group', { name: `Record ${number}` });
const kindOf = (number) => dialog.field(`Kind of record ${number}`);

async function deployAndWrite() {
  await deploy();
  const from = red.log().length;
  await inject('go');
  return JSON.parse(await until(() => /read back (.*) end/.exec(red.log().slice(from))?.[1]));
}

export function records() {
  it('writes a link and a network with no JSON typed, and keeps the password in credentials while it is used', async () => {
    await importNodes(FLOW);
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
}
