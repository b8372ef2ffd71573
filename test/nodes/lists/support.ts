import { helper, loadFlow, unloadFlow } from '../../support/flow';
import { useFolder } from '../../store/support';

/** Gives a suite a user directory, and `load`: a list, a check node, a manage node and any further nodes. */
export function useListFlow() {
  afterEach(unloadFlow);
  afterEach(() => helper.settings({}));
  const path = useFolder();
  async function load(nodes = [], list = {}) {
    helper.settings({ userDir: path() });
    const ours = [
      { id: 'check', type: 'stronglink-check', wires: [['sink'], ['denied']] },
      { id: 'manage', type: 'stronglink-manage', name: 'A label' },
      ...nodes,
    ];
    const flow = await loadFlow({ model: 'SL025' }, [
      {
        id: 'tags',
        type: 'stronglink-list',
        name: '../Our members',
        z: undefined,
        wires: undefined,
        ...list,
      },
      { id: 'denied', type: 'helper' },
      ...ours.map((node) => ({ list: 'tags', ...node })),
    ]);
    const denied = [];
    helper.getNode('denied').on('input', (msg) => {
      denied.push(msg);
      helper.getNode('sink').receive(msg);
    });
    return {
      ...flow,
      denied,
      manage: (operation, fields = {}) => flow.ask('manage', { operation, ...fields }),
    };
  }
  return { path, load };
}
