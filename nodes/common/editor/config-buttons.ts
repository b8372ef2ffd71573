// Node-RED's buttons to edit and add a config node are links without a target, which a keyboard cannot reach.
import type { OpenForm } from './dialog';

/** The dialog leaves the page while the config node's is open, and comes back without the focus. */
function focusOnReturn({ RED }: OpenForm, select: JQuery): void {
  const onTrayChange = (): void => {
    if (!select[0].isConnected) return;
    RED.events.off('editor:change', onTrayChange);
    select[0].focus({ preventScroll: true });
  };
  RED.events.on('editor:change', onTrayChange);
}

export function openConfigButtonsToKeyboard(form: OpenForm): void {
  for (const element of form.root.find('a[id^="node-input-btn-"]')) {
    const link = $(element);
    const select = link.siblings('select');
    const field = link.closest('.form-row').children('label').text().trim();
    const name = form.state.t(element.id.endsWith('-add') ? 'dialog.addConfig' : 'dialog.editConfig', {
      field,
    });
    link.attr({ role: 'button', tabindex: 0, 'aria-label': name }).on('keydown', (event) => {
      if (!['Enter', ' '].includes(event.key) || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (link.hasClass('disabled')) return;
      focusOnReturn(form, select);
      element.click();
    });
    select.on('change', () => link.attr('aria-disabled', String(link.hasClass('disabled'))));
  }
}
