// One Node-RED behind a login, and one page, for all tests of dialogs: starting them costs more than any test.
import { startGuarded } from '../../nodes/admin/guarded';
import { openEditor } from '../../support/browser';
import { dialogsOf, withoutAnimations, withoutOtherPanes, withoutPainting } from '../../support/dialogs';
import { until } from '../../support/rig';

export const HOSTILE = '<img src=x onerror="window.hacked=1">';
export const IS_EXHAUSTIVE = Boolean(process.env.STRONGLINK_EXHAUSTIVE);
/** What a browser leaves of a screen of 1366 x 768. */
const SMALL_SCREEN = { width: 1366, height: 650 };
const OUTPUTS = { watch: 2, check: 2, mqtt: 0 };

export const config = (id, type, more = {}) => ({ id, type: `stronglink-${type}`, ...more });
export const node = (id, type, more = {}) =>
  config(id, type, {
    ...{ z: 'tab', x: 200, y: 400, wires: Array.from({ length: OUTPUTS[type] ?? 1 }, () => []) },
    ...(['check', 'manage'].includes(type) ? { list: 'members' } : { reader: 'sim' }),
    ...(type === 'mqtt' && { broker: 'unused-broker' }),
    ...more,
  });
export const broker = (id, more) => ({
  ...{ id, type: 'mqtt-broker', broker: '127.0.0.1', clientid: '', keepalive: 60, cleansession: true },
  ...{ protocolVersion: 4, ...more },
});

export const CONFIGS = [
  config('sim', 'reader', { port: 'simulator' }),
  config('module', 'reader', { name: HOSTILE, port: 'simulator', model: 'sl013', baud: 19200, timeout: 300 }),
  config('typed', 'reader', { port: 'simulator', deviceId: [0, 0], technologies: 'iso15693, ISO14443A' }),
  config('variable', 'reader', { port: '${DEVICE}', timeout: '${TIMEOUT}' }),
  config('ring', 'keys'),
  config('bare-ring', 'keys'),
  config('members', 'list', { name: 'Members', timezone: 'Europe/Berlin' }),
];

const FLOWS = [
  { id: 'tab', type: 'tab', label: 'Flow' },
  ...CONFIGS,
  broker('unused-broker', { port: 1, autoConnect: false }),
  config('slow', 'reader', { port: 'simulator', model: 'SL025', pollInterval: 1000 }),
  node('reading', 'read', { y: 300 }),
  node('watching', 'watch', { reader: 'slow', y: 240 }),
  {
    id: 'gate',
    type: 'subflow',
    name: 'gate',
    in: [],
    out: [],
    status: { wires: [{ id: 'passer', port: 0 }] },
  },
  node('inner', 'watch', { reader: 'slow', z: 'gate' }),
  { id: 'passer', type: 'status', z: 'gate', x: 200, y: 200, wires: [[]] },
  { id: 'instance', type: 'subflow:gate', z: 'tab', x: 200, y: 180, wires: [] },
];

export let red, page, dialog;

export async function openAs(user, locale = 'en-US') {
  const url = `${red.url}/?access_token=${red.tokens[user]}`;
  const editor = await openEditor(url, { locale, viewport: SMALL_SCREEN });
  editor.page.setDefaultTimeout(30_000);
  await withoutAnimations(editor.page);
  await withoutOtherPanes(editor.page);
  await withoutPainting(editor.page);
  return { ...editor, dialog: dialogsOf(editor.page) };
}

export function useSession() {
  let errors;
  before(async () => {
    red = await startGuarded({
      flows: FLOWS,
      credentials: { ring: { keys: 'A0A1A2A3A4A5\nB0B1B2B3B4B5' } },
      settings: { editorTheme: { codeEditor: { lib: 'ace' } } },
      env: { DEVICE: 'simulator', TIMEOUT: '400' },
    });
    ({ page, dialog, errors } = await openAs('admin'));
  });
  after(() => red?.stop());
  afterEach(async () => {
    await dialog.cancelAll();
    await page.evaluate(
      (kept) => {
        const added = RED.nodes
          .createCompleteNodeSet({ credentials: false })
          .filter(({ id }) => !kept.includes(id));
        for (const { id } of added) if (RED.nodes.node(id)) RED.nodes.remove(id);
      },
      FLOWS.map(({ id }) => id),
    );
    errors.splice(0).should.eql([]);
  });
}

/** Into the editor, as the Import dialog does. They go again after the test. */
export const importNodes = (nodes) =>
  page.evaluate((nodes) => RED.nodes.import(nodes).nodes.forEach(RED.editor.validateNode), nodes);

export async function openNew(type, properties = {}, options = {}) {
  const id = await dialog.add(type, { reader: 'sim', list: 'members', ...properties });
  await dialog.open(id, options);
  return id;
}

export async function deploy() {
  const from = red.log().length;
  await page.evaluate('RED.actions.invoke("core:deploy-flows", true)');
  await page.waitForFunction('!RED.nodes.dirty()');
  await until(() => /Started/.test(red.log().slice(from)));
}

export const inject = (id) => red.call('admin', `inject/${id}`, {});
