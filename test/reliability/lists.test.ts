import { openList } from '../../src/access/open-list';
import { startNodeRed } from '../support/node-red';
import { useFolder } from '../store/support';

const LISTS = { kept: {}, sheet: { file: 'tags.csv' } };

/** POST /<list> sends its body to a manage node, and is answered by what leaves that. */
const flows = [
  { id: 'tab', type: 'tab' },
  { id: 'out', type: 'http response', z: 'tab', x: 0, y: 0, wires: [] },
  ...Object.entries(LISTS).flatMap(([id, settings]) => [
    { id, type: 'stronglink-list', ...settings },
    {
      id: `in-${id}`,
      type: 'http in',
      z: 'tab',
      x: 0,
      y: 0,
      url: `/${id}`,
      method: 'post',
      wires: [[`manage-${id}`]],
    },
    { id: `manage-${id}`, type: 'stronglink-manage', z: 'tab', x: 0, y: 0, list: id, wires: [['out']] },
  ]),
];

describe('tag lists in a Node-RED that is killed', function () {
  this.timeout(120_000);
  let red;
  afterEach(() => red?.stop());
  const path = useFolder();

  async function manage(list, order) {
    const request = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(order),
    };
    return (await fetch(`${red.url}/${list}`, request)).json();
  }

  it('have every change that was answered', async () => {
    red = await startNodeRed({ userDir: path(), flows });
    const answered = { kept: new Map(), sheet: new Map() };

    async function keepChanging(list, writer) {
      for (let n = 0; ; n++) {
        const uid = `${10_000_000 + writer * 100_000 + n}`;
        await manage(
          list,
          n % 3 === 1
            ? { operation: 'import', data: `${uid}\nFF${uid.slice(2)}` }
            : { operation: 'set', uid },
        );
        if (n % 3 === 2) await manage(list, { operation: 'remove', uid });
        answered[list].set(uid, n % 3 !== 2);
        if (answered.kept.size >= 20 && answered.sheet.size >= 20) process.kill(red.pid, 'SIGKILL');
      }
    }
    await Promise.allSettled(
      Object.keys(LISTS).flatMap((list) => [0, 1, 2].map((writer) => keepChanging(list, writer))),
    );
    await red.stop();
    red.log().should.not.containEql('Stopping flows');

    for (const [list, { file }] of Object.entries(LISTS)) {
      const stem = path('stronglink', `list-${list}`);
      const reopened = await openList({ stem, file: file && path(file), logSize: 1, logDays: 1 });
      await reopened.close();
      const uids = [...reopened.list.entries.keys()];
      answered[list].size.should.be.aboveOrEqual(20);
      [...answered[list]].filter(([uid, isListed]) => uids.includes(uid) !== isListed).should.eql([]);
    }
  });
});
