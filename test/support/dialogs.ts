// Drives the dialogs of an open editor.
import { isDeepStrictEqual } from 'node:util';
import { until } from './rig';

/** Node-RED times its trays' slides with timers, which would be most of the tests' time. */
export async function withoutAnimations(page) {
  await page.addStyleTag({ content: '* { transition: none !important; }' });
  await page.evaluate(() => {
    const { setTimeout } = window;
    window.setTimeout = (work, ms, ...rest) => setTimeout(work, ms <= 300 ? 0 : ms, ...rest);
    $.fx.off = true;
  });
}

/** The page is laid out and takes clicks as before. Painting it without a GPU is slow, and no test looks at pixels. */
export function withoutPainting(page) {
  return page.addStyleTag({ content: 'body { opacity: 0; }' });
}

/** A dialog's other tabs are Node-RED's own, and making the description's code editor is slow. */
export function withoutOtherPanes(page) {
  return page.evaluate(() =>
    RED.editor.registerEditPane('editor-tab-description', () => ({ iconClass: 'fa', create() {} })),
  );
}

/** Runs in the page: what is cut off, unlabelled or untranslated in the open dialog. */
function flawsOfDialog() {
  const form = $('.stronglink-form');
  const { scrollHeight, clientHeight, scrollWidth, clientWidth } = form.closest('.red-ui-tray-content')[0];
  const unlabelled = form
    .find('input, select, textarea')
    .not('[id^="red-ui-trap"], [type=hidden], [hidden], [hidden] *, .red-ui-typedInput')
    .toArray()
    .filter((input) => input.labels.length === 0 && !input.ariaLabel);
  const cutOff = form
    .find('label, button, summary')
    .not('.red-ui-typedInput-container *, .stronglink-ports *')
    .toArray()
    .filter((each) => each.scrollWidth > each.clientWidth + 1);
  return [
    ...(scrollHeight > clientHeight ? [`${scrollHeight - clientHeight} px too high`] : []),
    ...(scrollWidth > clientWidth ? [`${scrollWidth - clientWidth} px too wide`] : []),
    ...unlabelled.map((input) => `no label: ${input.outerHTML}`),
    ...cutOff.map((each) => `cut off: ${each.textContent}`),
    ...(form.html().match(/[>"]stronglink\.[\w.]+(?=<)|__\w+__/g) ?? []),
  ];
}

export function dialogsOf(page) {
  const tray = () => page.locator('.red-ui-tray').last();
  const row = (name) => tray().locator(`[data-field="${name}"]`);
  const saved = (id) =>
    page.evaluate((id) => JSON.parse(JSON.stringify(RED.nodes.convertNode(RED.nodes.node(id)))), id);

  /** With every fold open, unless `folded`. */
  async function open(id, { folded = false } = {}) {
    await page.evaluate((id) => {
      const node = RED.nodes.node(id);
      if (node._def.category === 'config') RED.editor.editConfig('', node.type, id);
      else RED.editor.edit(node);
    }, id);
    await settled();
    if (!folded) await page.evaluate(() => void $('.stronglink-form details').prop('open', true));
  }

  /** A tray takes the focus when it has opened, and can be closed one timer later. */
  async function settled() {
    await page.waitForFunction(() =>
      document.querySelector('.red-ui-tray:last-child .red-ui-tray-body :focus'),
    );
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  }

  /** The id of a new node, made as a drop from the palette makes it. */
  const add = (type, properties = {}) =>
    page.evaluate(
      ([type, properties]) => {
        const { node } = RED.view.createNode(type, 200, 100, RED.workspaces.active());
        RED.nodes.add(Object.assign(node, properties));
        RED.editor.validateNode(node);
        RED.view.redraw(true);
        return node.id;
      },
      [`stronglink-${type}`, properties],
    );

  /** Of a node from the palette, or a config node that is being added. */
  async function openFresh(type) {
    const isConfig = await page.evaluate((type) => {
      if (RED.nodes.getType(type).category !== 'config') return false;
      RED.editor.editConfig('', type, '_ADD_');
      return true;
    }, `stronglink-${type}`);
    await (isConfig ? settled() : open(await add(type), { folded: true }));
    if (type === 'reader') await tray().getByRole('button', { name: 'simulator' }).waitFor();
  }

  const cancelAll = () =>
    page.evaluate(async () => {
      for (let open; (open = $('.red-ui-tray').last()[0]);) {
        $(open).find('#node-dialog-cancel, #node-config-dialog-cancel').trigger('click');
        do await new Promise((resolve) => setTimeout(resolve));
        while (open.isConnected);
      }
    });

  async function done() {
    const closing = await tray().elementHandle();
    await tray().locator('.red-ui-tray-toolbar button.primary').click();
    await page.waitForFunction((element) => !element.isConnected, closing);
  }

  async function chooseType(name, type) {
    await row(name).locator('.red-ui-typedInput-type-select').click();
    await page.locator(`.red-ui-typedInput-options:visible a[value="${type}"]`).click();
  }

  const shownFields = () =>
    tray()
      .locator('[data-field]:not([hidden])')
      .evaluateAll((rows) => rows.map((each) => each.dataset.field));

  return {
    tray,
    row,
    open,
    add,
    openFresh,
    cancelAll,
    flaws: () => page.evaluate(flawsOfDialog),
    settled,
    done,
    saved,
    chooseType,
    shownFields,
    field: (label) => tray().getByLabel(label, { exact: true }).filter({ visible: true }),
    press: (name) => tray().getByRole('button', { name }).click(),
    sees: (text) => tray().getByText(text).first().waitFor(),
    errors: () => tray().locator('.stronglink-note-error:visible').allTextContents(),
    isValid: (id) => page.evaluate((id) => RED.nodes.node(id).valid, id),
    /** In any order, and whether folded or not. */
    async showsFields(names) {
      const wanted = names.split(' ').sort();
      const isShown = async () => isDeepStrictEqual((await shownFields()).sort(), wanted);
      await until(isShown).catch(async () => (await shownFields()).sort().should.eql(wanted));
    },
  };
}

/** Opens the dialog of each node and presses Done. Returns what is wrong with each, which should be nothing. */
export async function faultsOnReopening(page, nodes) {
  await page.evaluate(`void (window.flawsOfDialog = ${flawsOfDialog})`);
  const visits = await page.evaluate(
    async (ids) => {
      const until = async (isSo) => {
        const tick = () => new Promise((resolve) => setTimeout(resolve));
        while (!isSo()) await tick();
        await tick();
      };
      // Laying the editor out is half of the time, and has no bearing on what is saved.
      const unseen = $('<style>#red-ui-editor { display: none; }</style>').appendTo('head');
      const visits = [];
      for (const id of ids) {
        const node = RED.nodes.node(id);
        RED.nodes.dirty(false);
        if (node._def.category === 'config') RED.editor.editConfig('', node.type, id);
        else RED.editor.edit(node);
        // Node-RED raises a tray when it has opened.
        await until(() => $('#red-ui-editor-stack')[0].style.zIndex === '13');
        const flaws = flawsOfDialog();
        $('.red-ui-tray-toolbar button.primary').trigger('click');
        await until(() => $('.red-ui-tray').length === 0);
        visits.push({
          after: JSON.parse(JSON.stringify(RED.nodes.convertNode(node, { credentials: false }))),
          faults: [
            ...(RED.nodes.dirty() ? ['the flow is no longer clean'] : []),
            ...node.validationErrors,
            ...flaws,
          ],
        });
      }
      unseen.remove();
      return visits;
    },
    nodes.map(({ id }) => id),
  );
  return visits.flatMap(({ after, faults }, at) => {
    const before = nodes[at];
    const changed = Object.keys({ ...before, ...after })
      .filter((name) => name !== 'credentials' && !isDeepStrictEqual(before[name], after[name]))
      .map((name) => `${name} became ${JSON.stringify(after[name])}`);
    return [...faults, ...changed].map((fault) => `${before.type} ${before.id}: ${fault}`);
  });
}
