// The ports of the machine that Node-RED runs on, as buttons below the text field.
import { SIMULATOR_PORT } from '../../src/link/ports/port-name';
import { askRuntime } from '../common/editor/admin';
import { askButton } from '../common/editor/ask-button';
import type { OpenForm } from '../common/editor/dialog';

interface PortEntry {
  path: string;
  label?: string;
}

export function preparePortList(form: OpenForm): void {
  const { t } = form.state;
  const list = form.root.find('#stronglink-ports');
  const buttonOf = ({ path, label }: PortEntry): JQuery =>
    $('<button type="button" class="red-ui-button">')
      .text(path)
      .attr('title', label ? `${path}\n${label}` : path)
      .on('click', () => form.set('port', path));

  const refresh = form.root.find('#stronglink-find-ports');
  askButton(refresh, form.root.find('#stronglink-ports-report'), t('dialog.looking'), async () => {
    const ports = await askRuntime<PortEntry[]>(t, 'ports');
    list.empty().append(ports.map(buttonOf));
    const hasDevice = ports.some(({ path }) => path !== SIMULATOR_PORT);
    return hasDevice ? [] : [{ level: 'hint', text: t('dialog.noPorts') }];
  });
  refresh.trigger('click');
}
