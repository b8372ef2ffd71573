// Node-RED's buttons to edit and add a config node are links without a target, which a keyboard cannot reach.
import type { Translate } from './words';

export function openConfigButtonsToKeyboard(root: JQuery, t: Translate): void {
  for (const link of root.find('a[id^="node-input-btn-"]')) {
    const field = $(link).closest('.form-row').children('label').text().trim();
    const name = t(link.id.endsWith('-add') ? 'dialog.addConfig' : 'dialog.editConfig', { field });
    const select = $(link).siblings('select');
    $(link)
      .attr({ role: 'button', tabindex: 0, 'aria-label': name })
      .on('keydown', (event) => {
        if (!['Enter', ' '].includes(event.key) || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        link.click();
      });
    select.on('change', () => $(link).attr('aria-disabled', String($(link).hasClass('disabled'))));
  }
}
