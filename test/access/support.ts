import { openList } from '../../src/access/open-list';
import { useFolder } from '../store/support';

/** What the list files in test/fixtures hold. */
export const FIXTURE_ENTRIES = [
  {
    uid: '04512345678901',
    name: 'Café key',
    enabled: true,
    groups: ['staff', 'bar'],
    validFrom: '2026-01-01T08:00',
    validUntil: '2027-01-31',
    hours: 'Mon-Fri 08:00-18:00; Sat 22:00-02:00',
    data: { playlist: '=jazz.m3u', volume: 5 },
  },
  { uid: '0000E001', name: '', enabled: false, groups: [], data: {} },
];

/** `open` closes the test's earlier list, as a restart does, and opens the same files again. */
export function useLists() {
  let current;
  afterEach(() => current?.close());
  const path = useFolder();
  async function open(settings = {}) {
    await current?.close();
    current = await openList({ stem: path('list'), logSize: 100, logDays: 90, ...settings });
    const { list, gate } = current;
    return {
      ...current,
      verdict: (uid) => gate.check({ uid }).reason ?? 'allowed',
      uids: () => [...list.entries.keys()],
    };
  }
  return { path, open };
}
