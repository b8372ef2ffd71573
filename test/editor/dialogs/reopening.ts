import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { faultsOnReopening } from '../../support/dialogs';
import { CONFIGS, importNodes, IS_EXHAUSTIVE, node, page } from './session';

const ROOT = join(__dirname, '../../..');
const TYPES = 'watch check manage mqtt info read write lock value purse signal command ndef dump simulator';
const HAND_WRITTEN = [
  ['watch', { hold: 0, repeat: true, uids: ['04:a1:b2:c3', [1, 2, 3, 4]], tagTypes: 'ntag213', ndef: 'on' }],
  [
    'read',
    { block: 0, count: '0x03', encoding: 'TEXT', skipTrailers: 1, keys: 'ring', uid: '', uidType: 'msg' },
  ],
  ['write', { block: '${BLOCK}', data: [1, 2], pad: true, confirm: 'yes', wait: 'ms', waitType: 'flow' }],
  ['write', { target: 'afi', data: 16, name: '', keys: '' }],
  ['lock', { block: 'payload.n + 1', blockType: 'jsonata', confirm: 'ok', confirmType: 'msg', count: null }],
  ['signal', { led: true, pins: { PA3: false }, antenna: 'false', antennaType: 'bool' }],
  ['command', { command: 'RF_BEEP', time: 10, block: 4 }],
  ['command', { command: [{ command: 'getModel' }] }],
  ['ndef', { operation: 'write', records: 'two\nlines' }],
  ['ndef', { operation: 'write', records: [{ recordType: 'url', data: 'https://example.com' }] }],
  [
    'ndef',
    {
      operation: 'write',
      records: '["tel:1 2", {"recordType":"wifi","ssid":"x","security":"wpa2"}]',
      recordsType: 'json',
    },
  ],
  ['ndef', { operation: 'write', records: '{"recordType":"unknown","data":"00"}', recordsType: 'json' }],
  ['mqtt', { prefix: '${SITE}', homeAssistant: 'yes', deviceId: 'x', limit: 5, maxAge: '60' }],
  ['check', { group: 'staff' }],
  ['manage', { operation: 'SET', enabled: 'no', groups: ['a', 'b'], data: { room: 1 } }],
  ['purse', { operation: 'debit', amount: '5', transactionId: 17, sector: 's', sectorType: 'env' }],
].map(([type, fields], at) => node(`hand-${at}`, type, fields));

function flowsIn(folder, pattern) {
  const files = readdirSync(join(ROOT, folder)).filter((file) => pattern.test(file));
  return files.map((file) => JSON.parse(readFileSync(join(ROOT, folder, file), 'utf8')));
}

/** The package's nodes of a flow, moved to the open tab. Those that `isWanted` takes are opened. */
async function faultsIn(flow, isWanted = Boolean as (node) => boolean) {
  const placed = flow
    .filter(({ type }) => type.startsWith('stronglink-'))
    .map((each) => ({
      ...Object.fromEntries(Object.entries(each).filter(([name]) => name !== 'g')),
      ...(each.z && { z: 'tab' }),
      ...(each.wires && { wires: each.wires.map(() => []) }),
    }));
  await importNodes([...flow.filter(({ type }) => type === 'mqtt-broker'), ...placed]);
  return faultsOnReopening(page, placed.filter(isWanted));
}

export function reopening() {
  it('leave config nodes and bare nodes as they are', async () => {
    const bare = TYPES.split(' ').map((type) => node(`bare-${type}`, type));
    await importNodes(bare);
    (await faultsOnReopening(page, [...CONFIGS, ...bare])).should.eql([]);
  });

  it('leave a node as it is, however it was written', async () => {
    (await faultsIn(HAND_WRITTEN)).should.eql([]);
  });

  it('leave the flows of past releases as they are', async () => {
    const flows = flowsIn('test/fixtures', IS_EXHAUSTIVE ? /^flow-[\d.]+\.json$/ : /^flow-1\.0\.0\.json$/);
    flows.should.not.be.empty();
    for (const flow of flows) (await faultsIn(flow)).should.eql([]);
  });

  it('leave the examples as they are: all of their nodes, or else the last of each type', async function () {
    if (IS_EXHAUSTIVE) this.timeout(600_000);
    const nodes = flowsIn('examples', /\.json$/).flat();
    nodes.should.not.be.empty();
    const isWanted = ({ id, type }) =>
      IS_EXHAUSTIVE || nodes.findLast((each) => each.type === type).id === id;
    (await faultsIn(nodes, isWanted)).should.eql([]);
  });
}
